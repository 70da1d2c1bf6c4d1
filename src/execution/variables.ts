import {
  coerceInputValue,
  isInputType,
  isListType,
  isNonNullType,
  isScalarType,
  typeFromAST,
  valueFromAST,
  type GraphQLInputType,
  type GraphQLSchema,
  type VariableDefinitionNode,
} from "graphql";

export type Variables = Readonly<Record<string, unknown>>;
type Coerce = (value: unknown) => unknown;

/**
 * Prepares the coercion of an operation's variables. It handles only valid inputs. For any others
 * it returns undefined, and graphql-js then produces the errors.
 */
export function variableCoercer(
  schema: GraphQLSchema,
  definitions: readonly VariableDefinitionNode[],
): (inputs: Variables) => Variables | undefined {
  const variables = definitions.flatMap(({ variable, type: node, defaultValue }) => {
    const name = variable.name.value;
    const type = typeFromAST(schema, node);
    if (!isInputType(type) || name === "__proto__") return [];
    return { name, type, defaultValue, required: isNonNullType(type), coerce: coercerOf(type) };
  });
  if (variables.length < definitions.length) return () => undefined;

  return (inputs) => {
    const coerced: Record<string, unknown> = {};
    try {
      for (const { name, type, defaultValue, required, coerce } of variables) {
        if (Object.hasOwn(inputs, name)) coerced[name] = coerce(inputs[name]);
        else if (defaultValue) coerced[name] = valueFromAST(defaultValue, type);
        else if (required) return undefined;
      }
    } catch {
      return undefined;
    }
    return coerced;
  };
}

function coercerOf(type: GraphQLInputType): Coerce {
  const required = isNonNullType(type);
  const coerce = presentValueCoercerOf(isNonNullType(type) ? type.ofType : type);
  return (value) => (value != null ? coerce(value) : required ? throwInvalid() : null);
}

function presentValueCoercerOf(type: GraphQLInputType): Coerce {
  const general: Coerce = (value) => coerceInputValue(value, type, throwInvalid);
  if (isScalarType(type)) {
    return (value) => {
      const parsed = type.parseValue(value);
      return parsed === undefined ? throwInvalid() : parsed;
    };
  }
  if (!isListType(type)) return general;

  const coerceItem = coercerOf(type.ofType);
  return (value) => {
    if (!Array.isArray(value)) return general(value);
    const items: unknown[] = [];
    for (const item of value) items.push(coerceItem(item));
    return items;
  };
}

function throwInvalid(): never {
  throw new TypeError("The value does not fit the variable's type.");
}
