import type { IncomingHttpHeaders } from "node:http";
import type { RouteDispatcher } from "../routes/route-dispatcher";
import {
  type HttpRequest,
  errorReply,
  jsonType,
  type Reply,
  serializeResult,
} from "../routes/request-reply";
import { internalError } from "../errors/error-format";
import { requestError, toGraphQLError } from "../errors/errors";
import { createHealthProbe, type HealthReport } from "../health";
import { InFlight } from "../in-flight";
import type { Limits } from "../limits/limits";
import { Reservation } from "../limits/load";
import type { ContextSource } from "../options/options";
import type { ServerState } from "../server-state";
import type { Sink, StreamReply } from "../subscriptions/response-stream";
import type { BodyCallback } from "./body";

/**
 * One request and its response, behind an interface that hides whether it is node:http or Fetch.
 */
export interface HttpAdapter extends Pick<HttpRequest, "method" | "search"> {
  readonly headers: IncomingHttpHeaders;
  readBody(limits: Limits, reservation: Reservation, done: BodyCallback): void;
  createSource(): ContextSource;
  /** Calls back if the client leaves, or has left, before it has its answer. */
  onClientLeft(callback: () => void): void;
  /**
   * Closes the reservation when the reply no longer takes memory. If it throws, nothing was sent.
   */
  send(reply: Reply, reservation: Reservation | undefined): void;
  /** Sends status 200 and these headers. The body follows through the sink. */
  openStream(headers: Reply["headers"]): Sink;
  /** Gives up without a reply. */
  destroy(): void;
}

/**
 * Takes each HTTP request from admission through body parsing and dispatch to its reply, and tracks
 * the requests in flight for shutdown.
 */
export class HttpPipeline {
  private readonly inFlight = new InFlight();
  private readonly probe: () => Promise<HealthReport>;
  private phase: "serving" | "draining" | "stopped" = "serving";

  constructor(
    private readonly state: ServerState,
    private readonly dispatcher: RouteDispatcher,
  ) {
    this.probe = createHealthProbe(state.health, state.logger);
  }

  graphql(adapter: HttpAdapter): void {
    this.inFlight.enter();
    if (this.phase === "stopped") {
      return this.fail(
        adapter,
        requestError(503, "SERVICE_UNAVAILABLE", "The subgraph has stopped."),
      );
    }
    const { headers, method, search } = adapter;
    const reservation = this.dispatcher.admit(headers);
    if (!(reservation instanceof Reservation)) return this.fail(adapter, reservation);

    adapter.readBody(this.state.limits, reservation, (error, body) => {
      if (error) return this.fail(adapter, error, reservation);
      this.respond(
        { method, headers, search, body, source: adapter.createSource(), reservation },
        adapter,
      );
    });
  }

  health(adapter: HttpAdapter): void {
    this.inFlight.enter();
    const send = (report: HealthReport): void =>
      this.send(adapter, {
        status: report.status === "unhealthy" ? 503 : 200,
        headers: { "content-type": jsonType, "cache-control": "no-store" },
        body: JSON.stringify(report) + "\n",
      });
    if (this.phase === "serving") this.probe().then(send, (error) => this.fail(adapter, error));
    else send({ status: "unhealthy", checks: {} });
  }

  /** Makes `/health` report unhealthy. Requests are still answered. */
  startDraining(): void {
    this.phase = "draining";
  }

  async stop(timeoutMs: number): Promise<void> {
    this.phase = "stopped";
    await this.inFlight.drain(timeoutMs);
  }

  private respond(request: HttpRequest, adapter: HttpAdapter): void {
    const { reservation } = request;
    let reply: Reply | Promise<Reply | StreamReply>;
    try {
      reply = this.dispatcher.respond(request);
    } catch (error) {
      return this.fail(adapter, error, reservation);
    }
    if (!(reply instanceof Promise)) return this.send(adapter, reply, reservation);
    adapter.onClientLeft(() => reservation.leave());
    reply.then(
      (ready) =>
        "pipe" in ready
          ? this.stream(adapter, ready, reservation)
          : this.send(adapter, ready, reservation),
      (error) => this.fail(adapter, error, reservation),
    );
  }

  /** From here on it is a subscription, which is counted and stopped as one. */
  private stream(adapter: HttpAdapter, reply: StreamReply, reservation: Reservation): void {
    reply.pipe(adapter.openStream(reply.headers));
    reservation.close();
    this.inFlight.leave();
  }

  private fail(adapter: HttpAdapter, error: unknown, reservation?: Reservation): void {
    let reply: Reply;
    try {
      reply = errorReply(toGraphQLError(error), this.state.formatError);
    } catch (failure) {
      reply = this.fallbackReply(failure);
    }
    this.send(adapter, reply, reservation);
  }

  private send(adapter: HttpAdapter, reply: Reply, reservation?: Reservation): void {
    try {
      adapter.send(reply, reservation);
    } catch (failure) {
      reservation?.close();
      const last = this.fallbackReply(failure);
      try {
        adapter.send(last, undefined);
      } catch {
        adapter.destroy();
      }
    }
    this.inFlight.leave();
  }

  /** `formatError` may return what JSON cannot hold, and an error may ask for an illegal header. */
  private fallbackReply(failure: unknown): Reply {
    const { logger, subgraph } = this.state;
    logger.error(`${subgraph.name} could not send its reply`, failure);
    const body = serializeResult({ errors: [internalError] });
    return { status: 500, headers: { "content-type": jsonType }, body };
  }
}
