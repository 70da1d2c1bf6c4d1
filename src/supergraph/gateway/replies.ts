import type { IncomingMessage, ServerResponse } from "node:http";
import { jsonType, sendReply, serializeResult } from "../../server/internal";

export function sendError(
  res: ServerResponse,
  status: number,
  code: string,
  message: string,
): void {
  const body = serializeResult({ errors: [{ message, extensions: { code } }] });
  sendReply(res, { status, headers: { "content-type": jsonType }, body });
}

/** Lets pages of the listed origins read the reply. True if the request was their preflight. */
export function answerCors(
  req: IncomingMessage,
  res: ServerResponse,
  { origins, returnHeaders }: { origins: readonly string[]; returnHeaders: readonly string[] },
): boolean {
  if (origins.length === 0) return false;
  res.setHeader("vary", "origin");
  const { origin, "access-control-request-headers": asked = "" } = req.headers;
  if (origin === undefined || !origins.includes(origin)) return false;
  res.setHeader("access-control-allow-origin", origin);
  res.setHeader("access-control-allow-credentials", "true");
  res.setHeader("access-control-expose-headers", returnHeaders.join(", "));
  if (req.method !== "OPTIONS") return false;
  res.writeHead(204, {
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": asked,
    "access-control-max-age": "600",
  });
  res.end();
  return true;
}
