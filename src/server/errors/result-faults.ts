// Errors that are about a resolver's result. They quote the value, which may be a whole row.
import { isScalarType, isSpecifiedScalarType, type GraphQLSchema } from "graphql";
import { isObject } from "../../common/instances";

/** graphql-js's own complaints. */
export const badResult =
  /^(Enum )?\S+ cannot represent |^Expected value of type "|^Abstract type "/;
const thrownBySerialize = new WeakSet<object>();
const watched = new WeakSet<object>();

export function isScalarFault(error: Error): boolean {
  return thrownBySerialize.has(error);
}

/**
 * Nothing tells a GraphQLError of a custom scalar from one that a resolver meant for the client, so
 * each `serialize` is wrapped in place. It returns and throws what it did before.
 */
export function watchScalars(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isScalarType(type) || isSpecifiedScalarType(type) || watched.has(type.serialize)) continue;
    const { serialize } = type;
    type.serialize = (value) => {
      try {
        return serialize.call(type, value);
      } catch (error) {
        if (isObject(error)) thrownBySerialize.add(error);
        throw error;
      }
    };
    watched.add(type.serialize);
  }
}
