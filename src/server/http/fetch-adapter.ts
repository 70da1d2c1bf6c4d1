import { AsyncResource } from "node:async_hooks";
import { type IncomingHttpHeaders, IncomingMessage } from "node:http";
import { Socket } from "node:net";
import { Readable } from "node:stream";
import type { Reply } from "../routes/request-reply";
import { toGraphQLError } from "../errors/errors";
import type { Limits } from "../limits/limits";
import type { Reservation } from "../limits/load";
import type { FetchContextSource } from "../options/options";
import type { Sink } from "../subscriptions/response-stream";
import { type BodyCallback, readBody } from "./body";
import { FetchBody } from "./fetch-body";
import type { HttpAdapter } from "./http-pipeline";
import { largeReplyBytes, stalledReaderMs } from "./messages";

const chunkBytes = 64 * 1024;
const statusesWithoutBody = [204, 205, 304];

/** Adapts a Fetch request, and resolves the promise of its response. */
export class FetchAdapter implements HttpAdapter {
  readonly scope = new AsyncResource("subgraft");
  readonly method: string;
  readonly headers: IncomingHttpHeaders;
  readonly path: string;
  readonly search: string;
  private readonly responseHeaders = new Headers();
  /** Not the request's own signal, which Deno also aborts after a complete response. */
  private readonly left = new AbortController();
  private isAnswered = false;
  private body: FetchBody | undefined;

  constructor(
    private readonly request: Request,
    private readonly resolve: (response: Response) => void,
  ) {
    const { host, pathname, search } = new URL(request.url);
    this.method = request.method.toUpperCase();
    this.headers = { host, ...Object.fromEntries(request.headers) };
    this.path = pathname;
    this.search = search;
    if (request.signal.aborted) this.leave();
    request.signal.addEventListener("abort", () => this.leave());
  }

  readBody(limits: Limits, reservation: Reservation, done: BodyCallback): void {
    const { method, headers, request } = this;
    if (method !== "POST") return done(undefined);
    if (request.bodyUsed || request.body?.locked) {
      const message =
        "Something read the request body before the subgraph's handler. " +
        "Have it read request.clone() instead.";
      return done(toGraphQLError(new Error(message)));
    }
    const body = Readable.from(request.body ?? [], { objectMode: false });
    // Cancelling what is left of a refused body would make some hosts drop the reply with it.
    const stopReading: BodyCallback = (error, parsed) => {
      body.pause();
      done(error, parsed);
    };
    readBody(Object.assign(body, { method, headers }), limits, stopReading, reservation);
  }

  createSource(operation: Pick<FetchContextSource, "signal">): FetchContextSource {
    const { request, responseHeaders, method, headers } = this;
    const url = this.path + this.search;
    let req: IncomingMessage | undefined;
    return {
      request,
      responseHeaders,
      get signal() {
        return operation.signal;
      },
      get req() {
        return (req ??= Object.assign(new IncomingMessage(new Socket()), { method, url, headers }));
      },
    };
  }

  onClientLeft(callback: () => void): void {
    const { signal } = this.left;
    if (signal.aborted) callback();
    else signal.addEventListener("abort", callback);
  }

  send({ status, headers, body }: Reply, reservation: Reservation | undefined): void {
    const hasBody = this.method !== "HEAD" && !statusesWithoutBody.includes(status);
    const bytes = hasBody ? Buffer.from(typeof body === "string" ? body : body.join("")) : null;
    if (bytes && bytes.length > largeReplyBytes) {
      const sink = this.openBody(status, { ...headers, "content-length": String(bytes.length) });
      void writeInChunks(bytes, sink).then(() => reservation?.close());
    } else {
      this.respond(bytes, status, headers);
      reservation?.close();
    }
    this.isAnswered = true;
  }

  openStream(headers: Reply["headers"]): Sink {
    return this.openBody(200, headers);
  }

  destroy(): void {
    this.resolve(new Response(null, { status: 500 }));
  }

  private respond(
    body: ConstructorParameters<typeof Response>[0],
    status: number,
    own: Reply["headers"],
  ): void {
    const headers = new Headers(this.responseHeaders);
    for (const [name, value] of Object.entries(own)) headers.set(name, value);
    this.resolve(new Response(body, { status, headers }));
  }

  private openBody(status: number, headers: Reply["headers"]): FetchBody {
    const body = new FetchBody();
    this.respond(body.stream, status, headers);
    if (this.left.signal.aborted) body.truncate();
    return (this.body = body);
  }

  private leave(): void {
    this.body?.truncate();
    if (!this.isAnswered) this.left.abort();
  }
}

/** A large reply counts towards the load until the host has taken all of it. */
async function writeInChunks(bytes: Uint8Array, sink: FetchBody): Promise<void> {
  for (let at = 0; at < bytes.length; at += chunkBytes) {
    const timer = setTimeout(() => sink.destroy(), stalledReaderMs).unref();
    await sink.write(bytes.subarray(at, at + chunkBytes));
    clearTimeout(timer);
  }
  sink.end();
}
