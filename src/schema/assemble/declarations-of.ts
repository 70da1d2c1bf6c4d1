import { GraphQLSchema, type GraphQLNamedType } from "graphql";
import type { TypeDeclaration } from "../../model/declarations";
import { readNativeType, readNativeDirective } from "../collect/native-types";

/**
 * A finished schema read back into declarations by coordinate, so that it is printed as a draft is.
 * Every applied directive counts as a custom one.
 */
export function declarationsOf(schema: GraphQLSchema): Map<string, TypeDeclaration> {
  const all = [
    ...Object.values(schema.getTypeMap()).map(readNativeType),
    ...schema.getDirectives().map(readNativeDirective),
  ];
  const types = new Map(all.map((type) => [type.coordinate, type]));
  const resolve = (thunk: () => unknown): TypeDeclaration[] =>
    [thunk()].flat(Infinity).map((it) => types.get((it as GraphQLNamedType).name)!);
  for (const type of all) {
    type.related = type.relatedTypes.flatMap(resolve);
    for (const member of [...type.members.values()].flatMap((it) => [it, ...it.args])) {
      if (!member.type) continue;
      [member.target] = resolve(member.type);
      member.nullableByDepth = member.nullable as readonly boolean[];
    }
  }
  return types;
}
