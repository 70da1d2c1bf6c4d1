import type { GraphQLFormattedError } from "graphql";
import { ResultError, TransportError } from "./errors";
import { convertScalars, type ScalarPlan } from "./scalars";

/** The server's answer. Beside errors, `data` holds what did resolve, or null if nothing did. */
export type Result<Data> = (
  | { data: Data; errors?: undefined }
  | { data: Data | null; errors: readonly GraphQLFormattedError[] }
) & { extensions?: Record<string, unknown> };

/** The data of a result that has no errors. For any other it throws a `ResultError`. */
export function dataOrThrow<Data>(result: Result<Data>): Data {
  if (result.errors) throw new ResultError(result.errors, result.data);
  if (result.data === undefined) {
    throw new TypeError("dataOrThrow takes a result. Is there an await missing before the call?");
  }
  return result.data;
}

/** The result that a reply's JSON holds, if it is one: it has data or errors, both well formed. */
export function readResult(json: unknown): Result<unknown> | undefined {
  if (!isRecord(json)) return undefined;
  const { data = null, extensions } = json;
  const errors = json.errors ?? [];
  if (!Array.isArray(errors) || !errors.every(isError)) return undefined;
  if (data === null ? errors.length === 0 : !isRecord(data)) return undefined;
  const rest = isRecord(extensions) ? { extensions } : {};
  return errors.length > 0 ? { data, errors, ...rest } : { data, ...rest };
}

export function decodeResult(
  result: Result<unknown>,
  plan: ScalarPlan | undefined,
): Result<unknown> {
  if (!plan) return result;
  try {
    return { ...result, data: convertScalars(result.data, plan, "decode") };
  } catch (error) {
    const { message, cause } = error as Error;
    throw new TransportError(message, { cause });
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isError(value: unknown): value is GraphQLFormattedError {
  if (!isRecord(value)) return false;
  return typeof value.message === "string" && Array.isArray(value.path ?? []);
}
