// `@oneOf` is part of GraphQL, but Apollo's library does not know it yet.
import { baseType, type NamedType, type Schema } from "@apollo/federation-internals";
import { type ConstValueNode, type DocumentNode, GraphQLError, Kind, print, visit } from "graphql";

/** The fields and default values that GraphQL forbids for a `@oneOf` input. */
export function validateOneOf(document: DocumentNode, schema: Schema): GraphQLError[] {
  const errors: GraphQLError[] = [];
  const isOneOf = (type: NamedType): boolean => type.hasAppliedDirective("oneOf");
  const inputs = schema.inputTypes().filter(isOneOf);
  for (const { coordinate, defaultValue, type, sourceAST } of inputs.flatMap((it) => it.fields())) {
    const subject = `${coordinate} is a field of a @oneOf input`;
    const report = (text: string) => errors.push(new GraphQLError(text, { nodes: sourceAST }));
    if (defaultValue !== undefined)
      report(`${subject}, so it cannot have a default value. Remove it.`);
    if (type?.kind === "NonNullType") report(`${subject}, so it must be nullable. Remove the "!".`);
  }

  function validateValue(value: ConstValueNode, type: NamedType | undefined): void {
    if (value.kind === Kind.LIST) return value.values.forEach((item) => validateValue(item, type));
    if (type?.kind !== "InputObjectType" || value.kind !== Kind.OBJECT) return;
    if (isOneOf(type) && (value.fields.length !== 1 || value.fields[0]!.value.kind === Kind.NULL)) {
      const text = `${type.name} is a @oneOf input, so this default value must give exactly one field, and not as null.`;
      errors.push(new GraphQLError(text, { nodes: value }));
    }
    for (const given of value.fields) {
      const field = type.field(given.name.value);
      if (field) validateValue(given.value, baseType(field.type!));
    }
  }
  visit(document, {
    InputValueDefinition({ defaultValue, type }) {
      if (defaultValue) validateValue(defaultValue, schema.type(print(type).replace(/\W/g, "")));
    },
  });
  return errors;
}
