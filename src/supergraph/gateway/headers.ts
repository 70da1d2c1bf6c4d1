import type { IncomingHttpHeaders, ServerResponse } from "node:http";
import type { ContextSource } from "../../server/internal";
import { isRecord } from "../../common/instances";

/** These describe one connection or one body, and would corrupt another. */
const connectionHeaders =
  /^(host|connection|keep-alive|upgrade|te|trailer|expect|transfer-encoding|accept|accept-encoding|content-(type|length|encoding)|sec-websocket-.*)$/i;

export function isForwardableHeader(name: unknown): boolean {
  return typeof name === "string" && /^[\w.-]+$/.test(name) && !connectionHeaders.test(name);
}

export function isHeaderValue(value: unknown): value is string {
  return typeof value === "string" && /^[\t -~\x80-\xff]*$/.test(value);
}

/** The allowed headers of a client's request. */
export function headersToForward(
  { req, connectionParams }: ContextSource,
  allowed: readonly string[],
): IncomingHttpHeaders {
  const headers: IncomingHttpHeaders = {};
  for (const name of allowed) {
    if (Object.hasOwn(req.headers, name)) headers[name] = req.headers[name];
  }
  // A browser cannot set headers on a WebSocket. Only `authorization` is taken from the parameters:
  // other headers may be trusted because a proxy sets them, and a proxy never sees these
  // parameters.
  if (connectionParams && allowed.includes("authorization") && !headers.authorization) {
    const token = authorizationIn(connectionParams) ?? authorizationIn(connectionParams.headers);
    if (token !== undefined) headers.authorization = token;
  }
  return headers;
}

/** Copies the allowed headers of a subgraph's reply to the client's. */
export function returnHeaders(
  from: IncomingHttpHeaders,
  to: ServerResponse | undefined,
  allowed: readonly string[],
): void {
  if (!to || to.headersSent) return;
  for (const name of allowed) {
    if (!Object.hasOwn(from, name)) continue;
    if (name === "set-cookie") to.appendHeader(name, from[name]!);
    else to.setHeader(name, from[name]!);
  }
}

function authorizationIn(params: unknown): string | undefined {
  const value = isRecord(params) ? (params.authorization ?? params.Authorization) : undefined;
  return isHeaderValue(value) ? value : undefined;
}
