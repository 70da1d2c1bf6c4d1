import { inspect } from "node:util";
import { GraphQLError, Kind } from "graphql";
import { isGraphQLError } from "../../common/graphql-install";

/** An error that refuses a whole request. `extensions.http` is Apollo's way to set the status. */
export function requestError(
  status: number,
  code: string,
  message: string,
  headers?: Record<string, string>,
): GraphQLError {
  const http = headers ? { status, headers: new Map(Object.entries(headers)) } : { status };
  const extensions: Record<string, unknown> = { http, code };
  return new GraphQLError(message, { extensions });
}

export function badRequest(message: string, status = 400, allow?: string): GraphQLError {
  return requestError(status, "BAD_REQUEST", message, allow ? { allow } : undefined);
}

export function unavailable(message: string, headers?: Record<string, string>): GraphQLError {
  return requestError(503, "SERVICE_UNAVAILABLE", message, headers);
}

/** A copy of one of graphql-js's errors about a request, with Apollo's code for it. */
export function withCode(error: GraphQLError, code: string): GraphQLError {
  return new GraphQLError(error.message, {
    nodes: error.nodes,
    source: error.source,
    positions: error.positions,
    originalError: error.originalError ?? error,
    extensions: { http: { status: 400 }, ...error.extensions, code },
  });
}

/** Gives the code BAD_USER_INPUT to an error about the value of a variable. */
export function withVariableCode(error: GraphQLError): GraphQLError {
  const aboutVariable = error.nodes?.[0]?.kind === Kind.VARIABLE_DEFINITION;
  return aboutVariable && error.extensions.code == null ? withCode(error, "BAD_USER_INPUT") : error;
}

/** Whatever was thrown, as a GraphQLError. `prefix` goes before the message of any other error. */
export function toGraphQLError(thrown: unknown, prefix = ""): GraphQLError {
  try {
    const originalError = toError(thrown);
    const message = prefix + originalError.message;
    if (!isGraphQLError(thrown)) return new GraphQLError(message, { originalError });
    // A getter must throw here, and not later, where it would close a connection.
    void [thrown.nodes, thrown.originalError, thrown.extensions?.code, thrown.extensions?.http];
    return thrown;
  } catch {
    return toGraphQLError(new Error("An error was thrown that throws when it is read."), prefix);
  }
}

/** Apollo would wrap a thrown string in a GraphQLError, which masking takes for deliberate. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  // String() throws for an object without a prototype.
  const text = typeof thrown === "object" ? inspect(thrown, { depth: 0 }) : String(thrown);
  return new Error(`Unexpected error value: ${text}`, { cause: thrown });
}
