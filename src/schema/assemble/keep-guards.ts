import { defaultFieldResolver, isObjectType, type GraphQLField, type GraphQLSchema } from "graphql";
import { guardsOf } from "../../model/guards";
import type { Resolve } from "../../model/user-resolvers";
import type { Draft } from "../draft";
import type { Resolvers } from "./resolvers";

type Field = GraphQLField<unknown, unknown>;

/**
 * A transform that wraps a field's `resolve` is indistinguishable from one that replaces it or
 * answers from a cache. So the returned function adds the guards again to every changed `resolve`.
 */
export function prepareKeepGuards(
  original: GraphQLSchema,
  { types }: Draft,
  resolvers: Resolvers,
): (transformed: GraphQLSchema) => void {
  // A renamed field is recognized by its array of guards, and one that lost its extensions by its
  // name.
  const restorers = new Map<unknown, (field: Field) => void>();
  for (const [typeName, field] of fieldsOf(original)) {
    const type = types.get(typeName);
    const member = type?.members.get(field.name);
    if (!type || !member || guardsOf(field).length === 0) continue;
    const { resolve } = field;
    const restore = (changed: Field): void => {
      if (changed.resolve === resolve) return;
      const given = (changed.resolve ?? defaultFieldResolver) as Resolve;
      changed.resolve = resolvers.withGuards(type, member, given);
    };
    restorers.set(guardsOf(field), restore).set(member.coordinate, restore);
  }
  return (transformed) => {
    for (const [typeName, field] of fieldsOf(transformed))
      (restorers.get(guardsOf(field)) ?? restorers.get(`${typeName}.${field.name}`))?.(field);
  };
}

function* fieldsOf(schema: GraphQLSchema): Iterable<[typeName: string, field: Field]> {
  for (const type of Object.values(schema.getTypeMap())) {
    for (const field of isObjectType(type) ? Object.values(type.getFields()) : [])
      yield [type.name, field];
  }
}
