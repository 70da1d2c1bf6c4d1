import { type IncomingMessage, ServerResponse, STATUS_CODES } from "node:http";
import { Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { Reply } from "../routes/request-reply";

const lingerMs = 5000;
export const largeReplyBytes = 32_000;
/** How long a client may read nothing of a large reply. */
export const stalledReaderMs = 30_000;

export function pathOf({ url = "/" }: IncomingMessage): string {
  const mark = url.indexOf("?");
  return mark === -1 ? url : url.slice(0, mark);
}

export function isRead({ method }: { readonly method?: string }): boolean {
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
  const connected = hasConnection(res);
  if (connected && bytes > largeReplyBytes) {
    // Node would join the head and the body into a second string of that size. `end` uncorks.
    res.cork();
    res.flushHeaders();
  }
  for (let at = 0; at < pieces.length - 1; at++) res.write(pieces[at], encoding);
  endWith(res, pieces.at(-1)!, encoding, connected);
  if (connected && !res.req.complete) discardRest(res.req);
}

/**
 * `end(text)` adds an empty write, and sending the two costs more than sending one. Middleware that
 * has wrapped `end` still gets the text there: it may hold the reply back, as express-session does.
 */
function endWith(
  res: ServerResponse,
  text: string,
  encoding: BufferEncoding,
  connected: boolean,
): void {
  if (!connected || res.end !== ServerResponse.prototype.end) return void res.end(text, encoding);
  res.cork();
  res.write(text, encoding);
  res.uncork();
  res.end();
}

/** Lambda adapters and injectors imitate a request and a response, but have no real socket. */
export function hasConnection(res: ServerResponse): boolean {
  return res.req?.socket instanceof Socket;
}

/** Calls back when a reply that has been sent no longer takes this process's memory. */
export function whenFlushed(res: ServerResponse, { headers }: Reply, callback: () => void): void {
  const isLarge = Number(headers["content-length"]) > largeReplyBytes;
  if (!isLarge || !hasConnection(res) || res.writableFinished) return callback();
  const { socket } = res.req;
  if (socket.destroyed) return callback();
  const { timeout = 0 } = socket;
  // A response that waits behind another on its connection is not told when that closes.
  const done = (): void => {
    socket.off("close", done);
    res.off("close", done);
    if (socket.timeout === stalledReaderMs) socket.setTimeout(timeout);
    callback();
  };
  socket.on("close", done);
  res.on("close", done).setTimeout(stalledReaderMs, () => res.destroy());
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
