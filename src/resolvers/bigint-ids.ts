// Drivers return a 64-bit id as a bigint, which graphql-js 16 refuses to serialize as an ID.
import { defaultFieldResolver } from "graphql";
import { isObject } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import type { Resolve } from "../model/user-resolvers";

const innerResolvers = new WeakMap<object, Resolve | undefined>();

/** For a field whose type is ID, or a list of them. */
export function acceptBigIntIds(resolve: Resolve | undefined): Resolve {
  const inner = resolve ?? defaultFieldResolver;
  const converting: Resolve = (...request) => toId(inner(...request));
  innerResolvers.set(converting, resolve);
  return converting;
}

/** The field for an executor that serializes a bigint as an ID itself. */
export function withoutIdConversion<Field extends { resolve?: object }>(field: Field): Field {
  const { resolve } = field;
  return resolve && innerResolvers.has(resolve)
    ? { ...field, resolve: innerResolvers.get(resolve) }
    : field;
}

function toId(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (!isObject(value)) return value;
  if (isPromiseLike(value)) return Promise.resolve(value).then(toId);
  return Array.isArray(value) || value instanceof Set ? [...value].map(toId) : value;
}
