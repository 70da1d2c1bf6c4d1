import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { isRecord } from "../../server/option-checks";

type FailureCode = "SUBGRAPH_UNAVAILABLE" | "SUBGRAPH_TIMEOUT" | "SUBGRAPH_BAD_RESPONSE";

/** A subgraph gave no GraphQL answer. Clients read the message, so it holds no address. */
export function subgraphFailure(subgraph: string, code: FailureCode, what: string): GraphQLError {
  return new GraphQLError(`The subgraph "${subgraph}" ${what}.`, {
    extensions: { code, subgraph },
  });
}

export function unreachable(subgraph: string, cause: unknown): GraphQLError {
  const code = (cause as NodeJS.ErrnoException | undefined)?.code;
  const reason = typeof code === "string" ? ` (${code})` : "";
  return subgraphFailure(subgraph, "SUBGRAPH_UNAVAILABLE", `could not be reached${reason}`);
}

export function timedOut(subgraph: string, timeoutMs: number): GraphQLError {
  return subgraphFailure(subgraph, "SUBGRAPH_TIMEOUT", `did not answer within ${timeoutMs} ms`);
}

/** An entry of a subgraph's `errors`. Its locations are in a query that the client never saw. */
export function fromSubgraph(subgraph: string, error: unknown): GraphQLError {
  const { message, path, extensions } = isRecord(error) ? error : ({} as Record<string, unknown>);
  // `http` would let one subgraph set the status of the whole reply.
  const { http, ...rest } = isRecord(extensions) ? extensions : ({} as Record<string, unknown>);
  return new GraphQLError(typeof message === "string" ? message : "An error with no message.", {
    path: Array.isArray(path) ? path : undefined,
    extensions: { ...rest, code: rest.code ?? "SUBGRAPH_ERROR", subgraph },
  });
}

/** Leaves the gateway's own stack out, and keeps a subgraph's code where errors were merged. */
export function formatGatewayError(
  formatted: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError {
  let cause = error;
  while (cause instanceof GraphQLError && cause.extensions.subgraph === undefined) {
    cause = cause.originalError;
  }
  // The engine merges the errors that lie under one null. The last is the one that caused it.
  const merged = (cause as Partial<AggregateError> | undefined)?.errors;
  if (Array.isArray(merged)) cause = merged.at(-1);
  if (cause instanceof GraphQLError && cause.extensions.subgraph !== undefined) {
    const message = Array.isArray(merged) ? (cause as GraphQLError).message : formatted.message;
    return { ...formatted, message, extensions: { ...cause.extensions } };
  }
  const { stacktrace, ...extensions } = formatted.extensions ?? {};
  return { ...formatted, extensions };
}
