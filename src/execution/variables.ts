import {
  coerceInputValue,
  isInputObjectType,
  isInputType,
  isListType,
  isNonNullType,
  isScalarType,
  typeFromAST,
  valueFromAST,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLSchema,
  type VariableDefinitionNode,
} from "graphql";
import { isRecord } from "../common/instances";

export type Variables = Readonly<Record<string, unknown>>;
type Coerce = (value: unknown) => unknown;

interface InputField {
  readonly name: string;
  readonly defaultValue: unknown;
  readonly required: boolean;
  readonly coerce: Coerce;
}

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
  if (isInputObjectType(type) && !type.isOneOf) return objectCoercerOf(type);
  if (!isListType(type)) return general;

  const coerceItem = coercerOf(type.ofType);
  return (value) => {
    if (!Array.isArray(value)) return general(value);
    const items = [...(value as unknown[])];
    for (let at = 0; at < items.length; at++) items[at] = coerceItem(items[at]);
    return items;
  };
}

const objectCoercers = new WeakMap<GraphQLInputObjectType, Coerce>();

function objectCoercerOf(type: GraphQLInputObjectType): Coerce {
  if (objectCoercers.has(type)) return objectCoercers.get(type)!;
  const known = type.getFields();
  // Prepared on first use, because an input type may contain itself.
  let fields: readonly InputField[] | undefined;
  const coerceObject: Coerce = (value) => {
    if (!isRecord(value)) return throwInvalid();
    fields ??= Object.values(known).map(({ name, type, defaultValue }) => {
      return { name, defaultValue, required: isNonNullType(type), coerce: coercerOf(type) };
    });
    const coerced: Record<string, unknown> = {};
    for (const { name, defaultValue, required, coerce } of fields) {
      const given = value[name];
      if (given !== undefined) coerced[name] = coerce(given);
      else if (defaultValue !== undefined) coerced[name] = defaultValue;
      else if (required) throwInvalid();
    }
    for (const name of Object.keys(value)) if (!known[name]) throwInvalid();
    return coerced;
  };
  objectCoercers.set(type, coerceObject);
  return coerceObject;
}

function throwInvalid(): never {
  throw new TypeError("The value does not fit the variable's type.");
}
