import type { FormattedExecutionResult } from "graphql";
import type { GraphQLResult } from "./client-types";

/** Removes stack traces. They depend on `NODE_ENV`, which differs among test runners. */
export function withoutStackTraces<Data>({
  data,
  errors,
}: FormattedExecutionResult): GraphQLResult<Data> {
  for (const { extensions } of errors ?? []) delete extensions?.stacktrace;
  return { ...(data !== undefined && { data: data as Data }), ...(errors && { errors }) };
}

/** Adds non-enumerable properties, which `toEqual` and `deepStrictEqual` ignore. */
export function withNonEnumerable<Target extends object, More extends object>(
  target: Target,
  more: More,
): Target & More {
  for (const [key, value] of Object.entries(more)) Object.defineProperty(target, key, { value });
  return target as Target & More;
}
