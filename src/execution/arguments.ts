import {
  getArgumentValues,
  isEnumType,
  isNonNullType,
  isSpecifiedScalarType,
  getNamedType,
  Kind,
  valueFromAST,
  type FieldNode,
  type GraphQLField,
} from "graphql";
import { withoutLocations } from "./locations";
import type { Variables } from "./variables";

export type ArgumentReader = (variables: Variables) => Record<string, unknown>;

/**
 * Prepares the arguments of one field. Every call makes a new object, and whatever a resolver could
 * change in it (a list, an input object or a custom scalar written as a literal) is created again too.
 */
export function argumentReader(
  definition: GraphQLField<unknown, unknown>,
  node: FieldNode,
): ArgumentReader {
  let bare: FieldNode | undefined;
  const general: ArgumentReader = (variables) => {
    bare ??= withoutLocations({ ...node, selectionSet: undefined });
    return getArgumentValues(definition, bare, variables);
  };
  const parts: { name: string; variable: string | undefined; value: unknown; required: boolean }[] =
    [];

  for (const { name, type, defaultValue } of definition.args) {
    const given = node.arguments?.find((argument) => argument.name.value === name)?.value;
    const part = { name, variable: undefined, value: defaultValue, required: isNonNullType(type) };
    if (given?.kind === Kind.VARIABLE) {
      parts.push({ ...part, variable: given.name.value });
    } else if (given) {
      const named = getNamedType(type);
      if (!isSpecifiedScalarType(named) && !isEnumType(named)) return general;
      const value = valueFromAST(given, type);
      if (value === undefined || Array.isArray(value)) return general;
      parts.push({ ...part, value });
    } else {
      parts.push(part);
    }
  }

  return (variables) => {
    const args: Record<string, unknown> = {};
    for (const { name, variable, value, required } of parts) {
      const given = variable !== undefined && Object.hasOwn(variables, variable);
      const argument = given ? variables[variable] : value;
      if (argument == null && (required || given)) return general(variables);
      if (argument !== undefined) args[name] = argument;
    }
    return args;
  };
}
