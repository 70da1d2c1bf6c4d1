// Drivers return a 64-bit id as a bigint, which graphql-js 16 refuses to serialize as an ID.
import { defaultFieldResolver } from "graphql";
import { isObject } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import { withInnerResolver } from "./traits";
import type { Resolve } from "../model/user-resolvers";

/** For a field whose type is ID, or a list of them. */
export function acceptBigIntIds(resolve: Resolve | undefined): Resolve {
  const inner = resolve ?? defaultFieldResolver;
  return withInnerResolver((...request) => toId(inner(...request)), resolve);
}

function toId(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (!isObject(value)) return value;
  if (isPromiseLike(value)) return Promise.resolve(value).then(toId);
  return Array.isArray(value) || value instanceof Set ? [...value].map(toId) : value;
}
