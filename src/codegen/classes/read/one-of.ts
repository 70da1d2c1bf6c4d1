// `@oneOf` is part of GraphQL, but Apollo's library does not know it yet.
import {
  type ConstValueNode,
  type DocumentNode,
  GraphQLError,
  type InputValueDefinitionNode,
  Kind,
  type TypeNode,
  visit,
} from "graphql";

interface InputType {
  isOneOf: boolean;
  readonly fields: InputValueDefinitionNode[];
}

/** The fields and default values that GraphQL forbids for a `@oneOf` input. */
export function validateOneOf(document: DocumentNode): GraphQLError[] {
  const inputs = inputTypesOf(document);
  const errors: GraphQLError[] = [];
  for (const [name, { isOneOf, fields }] of inputs) {
    for (const field of isOneOf ? fields : []) {
      const subject = `${name}.${field.name.value} is a field of a @oneOf input`;
      const report = (text: string) => errors.push(new GraphQLError(text, { nodes: field }));
      if (field.defaultValue) report(`${subject}, so it cannot have a default value. Remove it.`);
      if (field.type.kind === Kind.NON_NULL_TYPE)
        report(`${subject}, so it must be nullable. Remove the "!".`);
    }
  }

  function validateValue(value: ConstValueNode, type: TypeNode): void {
    if (type.kind !== Kind.NAMED_TYPE) return validateValue(value, type.type);
    if (value.kind === Kind.LIST) return value.values.forEach((item) => validateValue(item, type));
    const input = inputs.get(type.name.value);
    if (!input || value.kind !== Kind.OBJECT) return;
    if (input.isOneOf && (value.fields.length !== 1 || value.fields[0]!.value.kind === Kind.NULL)) {
      const text = `${type.name.value} is a @oneOf input, so this default value must give exactly one field, and not as null.`;
      errors.push(new GraphQLError(text, { nodes: value }));
    }
    for (const given of value.fields) {
      const field = input.fields.find(({ name }) => name.value === given.name.value);
      if (field) validateValue(given.value, field.type);
    }
  }
  visit(document, {
    InputValueDefinition({ defaultValue, type }) {
      if (defaultValue) validateValue(defaultValue, type);
    },
  });
  return errors;
}

function inputTypesOf({ definitions }: DocumentNode): Map<string, InputType> {
  const inputs = new Map<string, InputType>();
  for (const node of definitions) {
    const isInput =
      node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION ||
      node.kind === Kind.INPUT_OBJECT_TYPE_EXTENSION;
    if (!isInput) continue;
    const input = inputs.get(node.name.value) ?? { isOneOf: false, fields: [] };
    input.isOneOf ||= node.directives?.some(({ name }) => name.value === "oneOf") ?? false;
    input.fields.push(...(node.fields ?? []));
    inputs.set(node.name.value, input);
  }
  return inputs;
}
