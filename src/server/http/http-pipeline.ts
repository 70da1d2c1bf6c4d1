import { unescape } from "node:querystring";
import type { RouteDispatcher } from "../routes/route-dispatcher";
import {
  type HttpRequest,
  applyHttpExtensions,
  jsonType,
  type Reply,
  jsonReply,
} from "../routes/request-reply";
import { internalError } from "../errors/error-format";
import { requestError, toGraphQLError, unavailable } from "../errors/errors";
import { createHealthProbe, type HealthReport } from "../health";
import { InFlight } from "../in-flight";
import type { Limits } from "../limits/limits";
import { overloaded, type Reservation } from "../limits/load";
import { readRequest } from "../routes/read-request";
import type { Sender } from "../served-operation";
import type { ServerState } from "../server-state";
import type { Sink, StreamReply } from "../subscriptions/response-stream";
import type { BodyCallback } from "./body";

/**
 * One request and its response, behind an interface that hides whether it is node:http or Fetch.
 */
export interface HttpAdapter extends Sender, Pick<HttpRequest, "method" | "headers" | "search"> {
  readBody(limits: Limits, reservation: Reservation, done: BodyCallback): void;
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
    if (this.phase === "stopped")
      return this.fail(adapter, unavailable("The subgraph has stopped."));
    const { headers, scope } = adapter;
    const { hasValidSecret, limits, load } = this.state;
    if (hasValidSecret && !hasValidSecret(headers)) {
      const message = "This subgraph answers only its gateway. The secret is missing or wrong.";
      return this.fail(adapter, requestError(401, "UNAUTHENTICATED", message));
    }
    const declared = Number(headers["content-length"]);
    // A body that is too large is refused unread, and would not fit later either.
    const reservation = load.admitRequest(headers, declared <= limits.bodyBytes ? declared : 0);
    if (!reservation) return this.fail(adapter, overloaded());

    // The body's events come in the async context of the connection, not in that of the caller.
    adapter.readBody(limits, reservation, (error, body) => {
      if (error) scope.runInAsyncScope(this.fail, this, adapter, error, reservation);
      else scope.runInAsyncScope(this.respond, this, adapter, body, reservation);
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

  private respond(adapter: HttpAdapter, body: unknown, reservation: Reservation): void {
    const { method, headers, search } = adapter;
    let reply: Reply | Promise<Reply | StreamReply>;
    try {
      // A GET has its variables in the URL, and they take as much memory as in a body.
      if (method === "GET" && !reservation.reserveParsedBody(Buffer.from(unescape(search))))
        throw overloaded();
      const params = readRequest(method, search, body);
      const request = { method, headers, search, body, params, client: adapter, reservation };
      reply = this.dispatcher.respond(request);
    } catch (error) {
      return this.fail(adapter, error, reservation);
    }
    if (!(reply instanceof Promise)) return this.send(adapter, reply, reservation);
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
    const cause = toGraphQLError(error);
    const reply = jsonReply(500, { errors: [this.state.formatError(cause)] });
    this.send(adapter, applyHttpExtensions(reply, [cause]), reservation);
  }

  private send(adapter: HttpAdapter, reply: Reply, reservation?: Reservation): void {
    try {
      adapter.send(reply, reservation);
    } catch (failure) {
      // An error may ask for an illegal header.
      reservation?.close();
      this.state.logger.error(`${this.state.subgraph.name} could not send its reply`, failure);
      try {
        adapter.send(jsonReply(500, { errors: [internalError] }), undefined);
      } catch {
        adapter.destroy();
      }
    }
    this.inFlight.leave();
  }
}
