import { type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { Reply } from "../endpoint/exchange";

const lingerMs = 5000;
const largeReplyBytes = 32_000;

export function pathOf({ url = "/" }: IncomingMessage): string {
  const mark = url.indexOf("?");
  return mark === -1 ? url : url.slice(0, mark);
}

export function searchOf({ url = "/" }: IncomingMessage): string {
  const mark = url.indexOf("?");
  return mark === -1 ? "" : url.slice(mark);
}

export function isRead({ method }: IncomingMessage): boolean {
  return method === "GET" || method === "HEAD";
}

export function sendReply(res: ServerResponse, { status, headers, body }: Reply): void {
  // The user's code has `res` too, and may have answered by itself.
  if (res.headersSent) return void res.end();
  const pieces = typeof body === "string" ? [body] : body;
  let bytes = 0;
  let characters = 0;
  for (const piece of pieces) {
    bytes += Buffer.byteLength(piece);
    characters += piece.length;
  }
  // ASCII is the same bytes in either encoding, and latin1 is a plain copy.
  const encoding = bytes === characters ? "latin1" : "utf8";
  headers["content-length"] = String(bytes);
  res.writeHead(status, headers);
  if (bytes > largeReplyBytes) {
    // Node would join the head and the body into a second string of that size. `end` uncorks.
    res.cork();
    res.flushHeaders();
  }
  for (let at = 0; at < pieces.length - 1; at++) res.write(pieces[at], encoding);
  res.end(pieces.at(-1), encoding);
  if (!res.req.complete) discardRest(res.req);
}

/** Closing on a client that is still sending would lose it the reply, so it gets a little time. */
function discardRest(req: IncomingMessage): void {
  const timer = setTimeout(() => req.complete || req.socket.destroy(), lingerMs).unref();
  req.once("end", () => clearTimeout(timer)).resume();
}

/** Answers an upgrade request with a plain HTTP error. */
export function refuseUpgrade(socket: Duplex, status: number, message: string): void {
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    "connection: close",
    "content-type: text/plain; charset=utf-8",
    `content-length: ${Buffer.byteLength(message)}`,
  ];
  socket.on("error", () => socket.destroy());
  socket.end(`${head.join("\r\n")}\r\n\r\n${message}`, () => socket.destroy());
}
