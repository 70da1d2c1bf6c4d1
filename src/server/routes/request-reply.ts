import type { IncomingHttpHeaders } from "node:http";
import type { FormattedExecutionResult, GraphQLError } from "graphql";
import { isRecord } from "../../common/instances";
import type { Reservation } from "../limits/load";
import type { GraphQLRequest } from "../documents";
import type { Sender } from "../served-operation";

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
  /** What the URL or the body asks for, or why that is malformed. */
  readonly params: GraphQLRequest | GraphQLError;
  readonly client: Sender;
  /** The pipeline closes it when the reply is out. */
  readonly reservation: Reservation;
}

export interface Reply {
  status: number;
  /** With names in lower case. The reply owns the object, so a host may add to it. */
  readonly headers: Record<string, string>;
  /** One string, or pieces to send in a row. */
  readonly body: string | readonly string[];
}

export type Head = Omit<Reply, "body">;

export const traceHeader = "apollo-federation-include-trace";
export const jsonType = "application/json; charset=utf-8";

export function serializeResult({ errors, data, extensions }: FormattedExecutionResult): string {
  return JSON.stringify({ errors, data, extensions }) + "\n";
}

export function jsonReply(status: number, result: FormattedExecutionResult, headers = {}): Reply {
  const body = serializeResult(result);
  return { status, headers: { "content-type": jsonType, ...headers }, body };
}

/** Lets errors set the status and headers through `extensions.http`, as in Apollo Server. */
export function applyHttpExtensions<R extends Head>(reply: R, errors: readonly GraphQLError[]): R {
  for (const { extensions } of errors) {
    if (!isRecord(extensions?.http)) continue;
    const { status = 0, headers = new Map() } = extensions.http;
    if (typeof status !== "number" || !(headers instanceof Map)) continue;
    if (status) reply.status = status;
    for (const [name, value] of headers as Map<string, string>) {
      reply.headers[name.toLowerCase()] = value;
    }
  }
  return reply;
}
