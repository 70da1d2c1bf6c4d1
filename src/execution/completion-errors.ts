// The errors of value completion. Their text is graphql-js's, so that clients see the same
// errors whichever executor ran their operation.
import {
  GraphQLError,
  isObjectType,
  type GraphQLAbstractType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from "graphql";
// The messages show values through this function, which graphql's index does not export.
import { inspect } from "graphql/jsutils/inspect";
import type { FieldPlan } from "./plan";

const coordinateOf = (field: FieldPlan): string => `${field.parentType.name}.${field.name}`;

export function unexpectedNull(field: FieldPlan): Error {
  return new Error(`Cannot return null for non-nullable field ${coordinateOf(field)}.`);
}

export function notIterable(field: FieldPlan): Error {
  return new GraphQLError(
    `Expected Iterable, but did not find one for field "${coordinateOf(field)}".`,
  );
}

export function emptySerialization(type: GraphQLLeafType, value: unknown, result: unknown): Error {
  const call = `${type.name}.serialize(${inspect(value)})`;
  return new Error(
    `Expected \`${call}\` to return non-nullable value, returned: ${inspect(result)}`,
  );
}

export function wrongType(type: GraphQLObjectType, value: unknown): Error {
  const message = `Expected value of type "${type.name}" but got: ${inspect(value)}.`;
  return new GraphQLError(message);
}

/** Checks what `resolveType` returned for a value, and returns the object type that it names. */
export function assertPossibleType(
  schema: GraphQLSchema,
  field: FieldPlan,
  abstract: GraphQLAbstractType,
  name: unknown,
  value: unknown,
): GraphQLObjectType {
  const subject = `Abstract type "${abstract.name}"`;
  const requirement = `${subject} must resolve to an Object type at runtime for field "${coordinateOf(field)}"`;

  if (name == null) {
    throw new GraphQLError(
      `${requirement}. Either the "${abstract.name}" type should provide a "resolveType" function or each possible type should provide an "isTypeOf" function.`,
    );
  }
  if (isObjectType(name)) {
    throw new GraphQLError(
      "Support for returning GraphQLObjectType from resolveType was removed in graphql-js@16.0.0 please return type name instead.",
    );
  }
  if (typeof name !== "string") {
    throw new GraphQLError(
      `${requirement} with value ${inspect(value)}, received "${inspect(name)}".`,
    );
  }
  const type = schema.getType(name);
  if (!type) {
    throw new GraphQLError(
      `${subject} was resolved to a type "${name}" that does not exist inside the schema.`,
    );
  }
  if (!isObjectType(type))
    throw new GraphQLError(`${subject} was resolved to a non-object type "${name}".`);
  if (!schema.isSubType(abstract, type)) {
    throw new GraphQLError(
      `Runtime Object type "${name}" is not a possible type for "${abstract.name}".`,
    );
  }
  return type;
}
