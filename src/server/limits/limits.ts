import { getHeapStatistics } from "node:v8";
import { GraphQLError } from "graphql";
import { assertOptions, type Expectation } from "../../common/option-checks";

/** The most that a request may ask for, and that a server takes on. A fragment counts each time it is spread. */
export interface Limits {
  /** Bytes in a request body, once decompressed, or in a WebSocket message. Default: 5 MiB. */
  readonly bodyBytes: number;
  /** Characters in the query text. Default: 250,000. */
  readonly queryLength: number;
  /** Tokens in the query text. Default: 15,000. */
  readonly tokens: number;
  /** Levels of fields. Fragments may nest as deep again. Default: 50. */
  readonly depth: number;
  /** Aliased fields. Default: 1,000. */
  readonly aliases: number;
  /** Fields and fragments. Default: 50,000. */
  readonly selections: number;
  /**
   * Pairs of selections that validation must compare, because they share a place in the response.
   * A field written n times makes n(n-1)/2. Default: 250,000.
   */
  readonly merges: number;
  /** Levels of lists and objects in the value of a variable or an argument. Default: 50. */
  readonly variableDepth: number;
  /** Representations, summed over all `_entities` fields. Default: 25,000. */
  readonly representations: number;
  /** Operations running at once on one WebSocket. Default: 10,000. */
  readonly socketOperations: number;
  /** Fields and list items in a result. Default: 500,000. */
  readonly resultValues: number;
  /** Bytes in a result, as JSON. Default: 32 MiB. */
  readonly resultBytes: number;
  /** Errors in a result. One more error says how many were left out. Default: 1,000. */
  readonly resultErrors: number;
  /**
   * Milliseconds for an operation, from its context to its result. Then `signal` aborts. A
   * subscription has as long to start, and again for each event. Default: `Infinity`.
   */
  readonly operationMs: number;
  /** HTTP requests being answered at once. More get 503. Default: 5,000. */
  readonly inFlightRequests: number;
  /**
   * Estimated memory of all running operations: their bodies, documents and results. Past it,
   * requests get 503. Default: 128 MiB, or a quarter of the heap limit if that is more.
   */
  readonly inFlightBytes: number;
  /** Events that wait for one subscriber. With more, its subscription ends. Default: 10,000. */
  readonly bufferedEvents: number;
  /**
   * Estimated memory of the events that wait for all subscribers. Past it, the subscription that is
   * furthest behind ends. Default: 32 MiB.
   */
  readonly bufferedBytes: number;
}

export const defaultLimits: Limits = {
  bodyBytes: 5 * 1024 * 1024,
  queryLength: 250_000,
  tokens: 15_000,
  depth: 50,
  aliases: 1000,
  selections: 50_000,
  merges: 250_000,
  variableDepth: 50,
  representations: 25_000,
  socketOperations: 10_000,
  resultValues: 500_000,
  resultBytes: 32 * 1024 * 1024,
  resultErrors: 1000,
  operationMs: Infinity,
  inFlightRequests: 5000,
  inFlightBytes: Math.max(128 * 1024 * 1024, Math.floor(getHeapStatistics().heap_size_limit / 4)),
  bufferedEvents: 10_000,
  bufferedBytes: 32 * 1024 * 1024,
};

/** The limits that `limitExceeded` can report. */
export type LimitName = Exclude<keyof Limits, "resultErrors" | "inFlightRequests">;

const limitMessages: Record<LimitName, (max: number) => string> = {
  bodyBytes: (max) => `The request body is larger than ${max} bytes.`,
  queryLength: (max) => `The query is longer than ${max} characters.`,
  tokens: (max) => `The query has more than ${max} tokens.`,
  depth: (max) => `The query is nested more than ${max} levels deep.`,
  aliases: (max) => `The query has more than ${max} aliases.`,
  selections: (max) => `The query has more than ${max} selections once fragments are spread.`,
  merges: (max) => `The query repeats selections so often that over ${max} pairs must be merged.`,
  variableDepth: (max) => `A variable or argument is nested more than ${max} levels deep.`,
  representations: (max) => `The request has more than ${max} representations.`,
  socketOperations: (max) => `This connection already runs ${max} operations.`,
  resultValues: (max) => `The result has more than ${max} values.`,
  resultBytes: (max) => `The result is larger than ${max} bytes.`,
  operationMs: (max) => `The operation took longer than ${max} ms.`,
  inFlightBytes: (max) => `Building the result would take more than ${max} bytes of memory.`,
  bufferedEvents: (max) => `The subscriber fell more than ${max} events behind.`,
  bufferedBytes: (max) => `The subscriber fell behind, and over ${max} bytes of events waited.`,
};

const aLimit: Expectation = [
  "a whole number above 0, or Infinity",
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
];

export function resolveLimits(options: Partial<Limits> = {}): Limits {
  const names = Object.keys(defaultLimits) as (keyof Limits)[];
  assertOptions(options, Object.fromEntries(names.map((name) => [name, aLimit])), "limits.");
  const limits = { ...defaultLimits };
  for (const name of names) limits[name] = options[name] ?? limits[name];
  return limits;
}

export function limitExceeded(limit: LimitName, limits: Limits): GraphQLError {
  const remedy = limit.startsWith("buffered") ? "Subscribe again and read faster" : "Ask for less";
  const message = `${limitMessages[limit](limits[limit])} ${remedy}, or raise the server's limits.${limit}.`;
  const status = limit === "bodyBytes" ? 413 : 400;
  return new GraphQLError(message, {
    extensions: { http: { status }, code: "LIMIT_EXCEEDED", limit },
  });
}
