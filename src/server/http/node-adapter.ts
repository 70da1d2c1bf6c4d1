import { AsyncResource } from "node:async_hooks";
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import type { Reply } from "../routes/request-reply";
import type { Limits } from "../limits/limits";
import type { Reservation } from "../limits/load";
import type { ContextSource } from "../options/options";
import type { Sink } from "../subscriptions/response-stream";
import { type BodyCallback, readBody } from "./body";
import type { HttpAdapter } from "./http-pipeline";
import { hasConnection, pathOf, sendReply, whenFlushed } from "./messages";

/** Adapts a request and response of node:http, or of a library that imitates them. */
export class NodeAdapter implements HttpAdapter {
  readonly scope = new AsyncResource("subgraft");

  constructor(
    private readonly req: IncomingMessage,
    private readonly res: ServerResponse,
  ) {}

  get method(): string {
    return this.req.method ?? "GET";
  }

  get headers(): IncomingHttpHeaders {
    return this.req.headers;
  }

  get search(): string {
    return this.req.url?.slice(pathOf(this.req).length) ?? "";
  }

  readBody(limits: Limits, reservation: Reservation, done: BodyCallback): void {
    readBody(this.req, limits, done, reservation);
  }

  createSource(operation: Pick<ContextSource, "signal">): ContextSource {
    return new RequestSource(this.req, this.res, operation);
  }

  onClientLeft(callback: () => void): void {
    const { res } = this;
    let pending: typeof callback | undefined = callback;
    const unlessAnswered = (): void => {
      if (!res.writableEnded) pending?.();
      // An idle connection keeps its last response, which must not keep the operation.
      pending = undefined;
    };
    if (res.destroyed) unlessAnswered();
    else res.on("close", unlessAnswered);
  }

  send(reply: Reply, reservation: Reservation | undefined): void {
    sendReply(this.res, reply);
    if (reservation) whenFlushed(this.res, reply, () => reservation.close());
  }

  openStream(headers: Reply["headers"]): Sink {
    const { req, res } = this;
    // A response that waits behind another on its connection is not told when that closes.
    const socket = hasConnection(res) ? req.socket : undefined;
    let isOpen = true;
    let resume: (() => void) | undefined;
    const closed = new Promise<void>((resolve) => {
      const close = (): void => {
        isOpen = false;
        socket?.off("close", close);
        resume?.();
        resolve();
      };
      // The user's code has `res` too, and may have answered by itself.
      if (res.headersSent) res.end();
      if (res.headersSent || res.destroyed || socket?.destroyed) return close();
      socket?.on("close", close);
      res.on("close", close).on("finish", close);
      try {
        res.on("drain", () => resume?.()).writeHead(200, headers);
      } catch (error) {
        // Middleware can hook into the writing of headers.
        res.destroy(error as Error);
        close();
      }
    });
    return {
      closed,
      write: (text) =>
        !isOpen || res.writableEnded || res.write(text)
          ? undefined
          : new Promise((resolve) => (resume = resolve)),
      end: () => void res.end(),
      destroy: () => void (isOpen && (socket ?? res).destroy()),
    };
  }

  destroy(): void {
    this.res.destroy();
  }
}

/** The `ContextSource` of an HTTP request. `signal` is lazy, because creating one is slow. */
class RequestSource implements ContextSource {
  declare readonly signal: AbortSignal;
  readonly #operation: Pick<ContextSource, "signal">;

  /** An own property, unlike a class's getter, survives `{ ...source }`. */
  static readonly #lazySignal: PropertyDescriptor = {
    enumerable: true,
    get(this: RequestSource) {
      return this.#operation.signal;
    },
  };

  constructor(
    readonly req: IncomingMessage,
    readonly res: ServerResponse,
    operation: Pick<ContextSource, "signal">,
  ) {
    this.#operation = operation;
    Object.defineProperty(this, "signal", RequestSource.#lazySignal);
  }
}
