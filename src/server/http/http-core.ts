import type { IncomingHttpHeaders } from "node:http";
import type { Endpoint } from "../endpoint/endpoint";
import {
  type EndpointRequest,
  errorReply,
  jsonType,
  type Reply,
  serialize,
} from "../endpoint/exchange";
import { internalError } from "../errors/error-format";
import { refusal, toGraphQLError } from "../errors/errors";
import { createHealthProbe, type HealthReport } from "../health";
import { InFlight } from "../in-flight";
import type { Limits } from "../limits/limits";
import { Ticket } from "../limits/load";
import type { ContextSource } from "../options/options";
import type { Runtime } from "../runtime";
import type { Sink, StreamReply } from "../subscriptions/response-stream";
import type { BodyCallback } from "./body";

/** One request and its response, as a host has them: node:http, or anything that speaks Fetch. */
export interface HostExchange extends Pick<EndpointRequest, "method" | "search"> {
  readonly headers: IncomingHttpHeaders;
  readBody(limits: Limits, ticket: Ticket, done: BodyCallback): void;
  createSource(): ContextSource;
  /** Calls back if the client leaves, or has left, before it has its answer. */
  onClientLeft(callback: () => void): void;
  /** Closes the ticket when the reply no longer takes memory. If it throws, nothing was sent. */
  send(reply: Reply, ticket: Ticket | undefined): void;
  /** Sends status 200 and these headers. The body follows through the sink. */
  openStream(headers: Reply["headers"]): Sink;
  /** Gives up without a reply. */
  destroy(): void;
}

/** Takes a request of any host through admission, its body and the endpoint, and counts it. */
export class HttpCore {
  private readonly inFlight = new InFlight();
  private readonly probe: () => Promise<HealthReport>;
  private phase: "serving" | "draining" | "stopped" = "serving";

  constructor(
    private readonly runtime: Runtime,
    private readonly endpoint: Endpoint,
  ) {
    this.probe = createHealthProbe(runtime.health, runtime.logger);
  }

  graphql(host: HostExchange): void {
    this.inFlight.enter();
    if (this.phase === "stopped") {
      return this.fail(host, refusal(503, "SERVICE_UNAVAILABLE", "The subgraph has stopped."));
    }
    const { headers, method, search } = host;
    const ticket = this.endpoint.admit(headers);
    if (!(ticket instanceof Ticket)) return this.fail(host, ticket);

    host.readBody(this.runtime.limits, ticket, (error, body) => {
      if (error) return this.fail(host, error, ticket);
      this.respond({ method, headers, search, body, source: host.createSource(), ticket }, host);
    });
  }

  health(host: HostExchange): void {
    this.inFlight.enter();
    const send = (report: HealthReport): void =>
      this.send(host, {
        status: report.status === "unhealthy" ? 503 : 200,
        headers: { "content-type": jsonType, "cache-control": "no-store" },
        body: JSON.stringify(report) + "\n",
      });
    if (this.phase === "serving") this.probe().then(send, (error) => this.fail(host, error));
    else send({ status: "unhealthy", checks: {} });
  }

  /** From now on `/health` tells load balancers to look elsewhere. Requests are still answered. */
  startDraining(): void {
    this.phase = "draining";
  }

  async stop(timeoutMs: number): Promise<void> {
    this.phase = "stopped";
    await this.inFlight.drain(timeoutMs);
  }

  private respond(request: EndpointRequest, host: HostExchange): void {
    const { ticket } = request;
    let reply: Reply | Promise<Reply | StreamReply>;
    try {
      reply = this.endpoint.respond(request);
    } catch (error) {
      return this.fail(host, error, ticket);
    }
    if (!(reply instanceof Promise)) return this.send(host, reply, ticket);
    host.onClientLeft(() => ticket.leave());
    reply.then(
      (ready) =>
        "pipe" in ready ? this.stream(host, ready, ticket) : this.send(host, ready, ticket),
      (error) => this.fail(host, error, ticket),
    );
  }

  /** From here on it is a subscription, which is counted and stopped as one. */
  private stream(host: HostExchange, reply: StreamReply, ticket: Ticket): void {
    reply.pipe(host.openStream(reply.headers));
    ticket.close();
    this.inFlight.leave();
  }

  private fail(host: HostExchange, error: unknown, ticket?: Ticket): void {
    let reply: Reply;
    try {
      reply = errorReply(toGraphQLError(error), this.runtime.formatError);
    } catch (failure) {
      reply = this.lastResort(failure);
    }
    this.send(host, reply, ticket);
  }

  private send(host: HostExchange, reply: Reply, ticket?: Ticket): void {
    try {
      host.send(reply, ticket);
    } catch (failure) {
      ticket?.close();
      const last = this.lastResort(failure);
      try {
        host.send(last, undefined);
      } catch {
        host.destroy();
      }
    }
    this.inFlight.leave();
  }

  /** `formatError` may return what JSON cannot hold, and an error may ask for an illegal header. */
  private lastResort(failure: unknown): Reply {
    const { logger, subgraph } = this.runtime;
    logger.error(`${subgraph.name} could not send its reply`, failure);
    const body = serialize({ errors: [internalError] });
    return { status: 500, headers: { "content-type": jsonType }, body };
  }
}
