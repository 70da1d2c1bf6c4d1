import type { IncomingHttpHeaders } from "node:http";
import type { FormattedExecutionResult, GraphQLError } from "graphql";
import type { ErrorFormatter } from "../errors/error-format";
import { requestError } from "../errors/errors";
import { isRecord } from "../../common/instances";
import type { Reservation } from "../limits/load";
import type { ContextSource } from "../options/options";

/** An HTTP request, independent of the server that received it. */
export interface HttpRequest {
  /** In upper case. */
  readonly method: string;
  /** With names in lower case. */
  readonly headers: IncomingHttpHeaders;
  /** The query string of the URL, or "". */
  readonly search: string;
  /** The parsed JSON body, if there was one. */
  readonly body: unknown;
  /** Goes to the `context` function, and nowhere else. */
  readonly source: ContextSource;
  /** From `RouteDispatcher.admit`. The caller marks it if the client disconnects, and closes it. */
  readonly reservation: Reservation;
}

export interface Reply {
  status: number;
  /** With names in lower case. The reply owns the object, so a host may add to it. */
  readonly headers: Record<string, string>;
  /** One string, or pieces to send in a row. */
  readonly body: string | readonly string[];
}

export const jsonType = "application/json; charset=utf-8";

/** Running a subscription as a query would skip its `subscribe` function, and the guards in it. */
export function subscriptionOverHttp(): GraphQLError {
  const message =
    "A subscription cannot be answered with one JSON reply. Send its text with the header " +
    "accept: text/event-stream or multipart/mixed;subscriptionSpec=1.0, or over WebSocket. " +
    "HTTP callbacks need the subgraph's subscriptionCallback option.";
  return requestError(400, "BAD_REQUEST", message);
}

export function serializeResult({ errors, data, extensions }: FormattedExecutionResult): string {
  return JSON.stringify({ errors, data, extensions }) + "\n";
}

/** The reply to a request that failed as a whole. */
export function errorReply(error: GraphQLError, formatError: ErrorFormatter): Reply {
  const body = serializeResult({ errors: [formatError(error)] });
  return applyHttpExtensions({ status: 500, headers: { "content-type": jsonType }, body }, [error]);
}

/** Lets errors set the status and headers through `extensions.http`, as in Apollo Server. */
export function applyHttpExtensions(reply: Reply, errors: readonly GraphQLError[]): Reply {
  for (const { extensions } of errors) {
    if (!isRecord(extensions.http)) continue;
    const { status = 0, headers = new Map() } = extensions.http;
    if (typeof status !== "number" || !(headers instanceof Map)) continue;
    if (status) reply.status = status;
    for (const [name, value] of headers as Map<string, string>) {
      reply.headers[name.toLowerCase()] = value;
    }
  }
  return reply;
}
