// A scalar that cannot serialize a value tends to quote it, and the value may be a whole row.
// Its GraphQLError looks like one that a resolver meant for the client, so it is recorded here.
import { GraphQLID, type GraphQLLeafType } from "graphql";

const thrownBySerialize = new WeakSet<object>();

export function isScalarError(error: Error): boolean {
  return thrownBySerialize.has(error);
}

export function serializeLeaf(type: Pick<GraphQLLeafType, "serialize">, value: unknown): unknown {
  try {
    return typeof value === "bigint" && type === GraphQLID ? String(value) : type.serialize(value);
  } catch (error) {
    if (error instanceof Error) thrownBySerialize.add(error);
    throw error;
  }
}
