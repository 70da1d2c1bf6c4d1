import type { IncomingMessage } from "node:http";
import type { Readable, Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate } from "node:zlib";
import type { GraphQLError } from "graphql";
import { isJson } from "../routes/media-types";
import { badRequest, toGraphQLError } from "../errors/errors";
import { limitExceeded, type Limits } from "../limits/limits";
import { overloaded, type Reservation } from "../limits/load";

export type BodyCallback = (error: GraphQLError | undefined, body?: unknown) => void;

/** An `IncomingMessage`, or the body of another host's request made to look like one. */
type RequestStream = Readable &
  Pick<IncomingMessage, "method" | "headers"> & { readonly body?: unknown };

/** A sender is dropped if it takes this many seconds over the next `stepBytes` of its body. */
const stalledSeconds = 10;
const stepBytes = 8 * 1024;

const decompressors = new Map<string, () => Transform>([
  ["gzip", createGunzip],
  ["deflate", createInflate],
  ["br", createBrotliDecompress],
]);

/**
 * Reads and parses a JSON body, or takes the body or file upload that a framework's parser left in
 * `req.body`. Any other request has no body. `done` is called exactly once, even if the client
 * disconnects. Memory for the body is reserved as it arrives.
 */
export function readBody(
  req: RequestStream,
  limits: Limits,
  done: BodyCallback,
  reservation?: Reservation,
): void {
  const { headers } = req;
  const contentType = headers["content-type"];
  if (req.method !== "POST") return done(undefined);
  if (!isJson(contentType)) return done(undefined, parsedUpload(req));
  if (Number(headers["content-length"]) > limits.bodyBytes) {
    return done(limitExceeded("bodyBytes", limits));
  }
  if (req.readableEnded) return takeParsedBody(req, done);
  if (req.destroyed) return done(truncatedBodyError());
  if (contentType !== "application/json" && /charset=(?!"?utf-?8\b)/i.test(contentType!)) {
    return done(badRequest("The request body must be encoded as UTF-8.", 415));
  }

  const encoding = headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (encoding === "identity") return collect(req, req, limits, done, reservation);
  const decompressor = decompressors.get(encoding)?.();
  if (!decompressor) {
    const message = "The content-encoding must be gzip, deflate or br, or be left out.";
    return done(badRequest(message, 415));
  }
  // Limit the compressed size too: endless input can decompress to nothing.
  let received = 0;
  req.on("data", (chunk: Buffer) => {
    if ((received += chunk.length) > limits.bodyBytes) decompressor.destroy(new Error("Too long"));
  });
  req.on("error", (error) => decompressor.destroy(error));
  collect(req, req.pipe(decompressor), limits, done, reservation);
}

function collect(
  req: RequestStream,
  stream: Readable,
  limits: Limits,
  done: BodyCallback,
  reservation?: Reservation,
): void {
  let chunks: Buffer[] | undefined = [];
  let size = 0;
  let timer: NodeJS.Timeout | undefined;
  let ticks = 0;
  const fail = (error: GraphQLError): void => {
    if (!chunks) return;
    chunks = undefined;
    clearInterval(timer);
    if (stream !== req) {
      req.unpipe();
      stream.destroy();
    }
    done(error);
  };
  stream.on("data", (chunk: Buffer) => {
    if ((size % stepBytes) + chunk.length >= stepBytes) ticks = 0;
    if ((size += chunk.length) > limits.bodyBytes) fail(limitExceeded("bodyBytes", limits));
    else if (chunks && reservation && !reservation.reserveBody(size)) fail(overloaded());
    else chunks?.push(chunk);
  });
  // Most bodies come with their headers, and are spared the cost of a timer.
  process.nextTick(() => {
    if (!chunks || size === Number(req.headers["content-length"])) return;
    // Counting ticks, not time, excuses the sender for a server that was itself blocked.
    timer = setInterval(() => ++ticks >= stalledSeconds && fail(stalledBodyError()), 1000);
  });
  stream.on("error", () => fail(truncatedBodyError()));
  stream.on("end", () => {
    if (!chunks) return;
    const whole = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks, size);
    chunks = undefined;
    clearInterval(timer);
    if (!reservation || reservation.reserveParsedBody(whole)) parseBody(whole.toString(), done);
    else done(overloaded());
  });
}

function takeParsedBody(req: RequestStream, done: BodyCallback): void {
  const { body } = req;
  if (typeof body === "string" || Buffer.isBuffer(body)) return parseBody(body.toString(), done);
  if (body !== undefined || req.headers["content-length"] === "0") return done(undefined, body);
  const message =
    "Something read the request body before the subgraph's handler, and did not leave it in " +
    "req.body. Set req.body, or mount the handler ahead of the body parser.";
  done(toGraphQLError(new Error(message)));
}

/** What graphql-upload's middleware made of a form. The files may still be arriving. */
function parsedUpload({ headers, body }: RequestStream): unknown {
  const isForm = /^multipart\/form-data\s*;/i.test(headers["content-type"] ?? "");
  return isForm && !Buffer.isBuffer(body) && typeof body === "object" ? body : undefined;
}

function parseBody(text: string, done: BodyCallback): void {
  let body: unknown;
  try {
    if (text !== "") body = JSON.parse(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);
  } catch (error) {
    const message = `The request body is not valid JSON: ${(error as Error).message}`;
    return done(badRequest(message));
  }
  done(undefined, body);
}

function stalledBodyError(): GraphQLError {
  const message = `The request body stalled. Send at least ${stepBytes} bytes every ${stalledSeconds} seconds.`;
  return badRequest(message, 408);
}

function truncatedBodyError(): GraphQLError {
  return badRequest("The request body is cut short or cannot be decompressed.");
}
