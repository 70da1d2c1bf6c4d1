import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { isRecord } from "../../common/instances";

type FailureCode =
  "SUBGRAPH_UNAVAILABLE" | "SUBGRAPH_TIMEOUT" | "SUBGRAPH_BAD_RESPONSE" | "ENTITY_NOT_FOUND";

/** A subgraph did not give what was asked. Clients read the message, so it holds no address. */
export function subgraphFailure(
  subgraph: string,
  code: FailureCode,
  what: string,
): GraphQLFormattedError {
  return { message: `The subgraph "${subgraph}" ${what}.`, extensions: { code, subgraph } };
}

export function unreachable(subgraph: string, cause: unknown): GraphQLFormattedError {
  const code = (cause as NodeJS.ErrnoException | undefined)?.code;
  const reason = typeof code === "string" ? ` (${code})` : "";
  return subgraphFailure(subgraph, "SUBGRAPH_UNAVAILABLE", `could not be reached${reason}`);
}

export function timedOut(subgraph: string, timeoutMs: number): GraphQLFormattedError {
  return subgraphFailure(subgraph, "SUBGRAPH_TIMEOUT", `did not answer within ${timeoutMs} ms`);
}

/** A validation error for a mistake that graphql-js's rules do not catch. */
export function validationError(message: string): GraphQLError {
  const extensions = { http: { status: 400 }, code: "GRAPHQL_VALIDATION_FAILED" };
  return new GraphQLError(message, { extensions });
}

/** An entry of a subgraph's `errors`. Its locations are in a query that the client never saw. */
export function fromSubgraph(subgraph: string, error: unknown): GraphQLFormattedError {
  const { message, path, extensions } = isRecord(error) ? error : ({} as Record<string, unknown>);
  // `http` would let one subgraph set the status of the whole reply.
  const { http, ...rest } = isRecord(extensions) ? extensions : ({} as Record<string, unknown>);
  const isStep = (step: unknown): boolean => typeof step === "string" || typeof step === "number";
  return {
    message: typeof message === "string" ? message : "An error with no message.",
    path: Array.isArray(path) && path.length > 0 && path.every(isStep) ? path : undefined,
    extensions: { ...rest, code: rest.code ?? "SUBGRAPH_ERROR", subgraph },
  };
}

/** Leaves the gateway's own stack out, and in production those of subgraphs too. */
export function formatGatewayError(
  formatted: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError {
  const { stacktrace, ...extensions } = formatted.extensions ?? {};
  const given = error instanceof GraphQLError ? error.extensions : {};
  if (given.subgraph !== undefined) {
    extensions.subgraph = given.subgraph;
    // Apollo Server 3 keeps its stack traces under `exception`.
    if (process.env.NODE_ENV === "production") delete extensions.exception;
    else if (given.stacktrace) extensions.stacktrace = given.stacktrace;
  }
  return { ...formatted, extensions };
}
