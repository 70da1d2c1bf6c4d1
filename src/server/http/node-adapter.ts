import type { IncomingMessage, ServerResponse } from "node:http";
import { inspect } from "node:util";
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
import { Ticket } from "../limits/load";
import type { Runtime } from "../runtime";
import { type BodyCallback, readBody } from "./body";
import { onClientLeft, searchOf, sendReply, whenFlushed } from "./messages";
import { RequestSource } from "./request-source";

/** Connects an endpoint, and the health checks, to the requests and responses of node:http. */
export class NodeAdapter {
  private readonly inFlight = new InFlight();
  private readonly probe: () => Promise<HealthReport>;
  private phase: "serving" | "draining" | "stopped" = "serving";

  constructor(
    private readonly runtime: Runtime,
    private readonly endpoint: Endpoint,
  ) {
    this.probe = createHealthProbe(runtime.health, runtime.logger);
  }

  graphql(req: IncomingMessage, res: ServerResponse): void {
    this.inFlight.enter();
    if (this.phase === "stopped") {
      return this.fail(res, refusal(503, "SERVICE_UNAVAILABLE", "The subgraph has stopped."));
    }
    const { headers, method = "GET" } = req;
    const ticket = this.endpoint.admit(headers);
    if (!(ticket instanceof Ticket)) return this.fail(res, ticket);

    const onBody: BodyCallback = (error, body) => {
      if (error) return this.fail(res, error, ticket);
      const source = new RequestSource(req, res);
      this.respond({ method, headers, search: searchOf(req), body, source, ticket }, res);
    };
    readBody(req, this.runtime.limits, onBody, ticket);
  }

  health(res: ServerResponse): void {
    this.inFlight.enter();
    const send = (report: HealthReport): void =>
      this.send(res, {
        status: report.status === "unhealthy" ? 503 : 200,
        headers: { "content-type": jsonType, "cache-control": "no-store" },
        body: JSON.stringify(report) + "\n",
      });
    if (this.phase === "serving") this.probe().then(send, (error) => this.fail(res, error));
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

  private respond(request: EndpointRequest, res: ServerResponse): void {
    const { ticket } = request;
    let reply: Reply | Promise<Reply>;
    try {
      reply = this.endpoint.respond(request);
    } catch (error) {
      return this.fail(res, error, ticket);
    }
    if (!(reply instanceof Promise)) return this.send(res, reply, ticket);
    onClientLeft(res, () => ticket.leave());
    reply.then(
      (ready) => this.send(res, ready, ticket),
      (error) => this.fail(res, error, ticket),
    );
  }

  private fail(res: ServerResponse, error: unknown, ticket?: Ticket): void {
    let reply: Reply;
    try {
      reply = errorReply(toGraphQLError(error), this.runtime.formatError);
    } catch (failure) {
      reply = this.lastResort(failure);
    }
    this.send(res, reply, ticket);
  }

  private send(res: ServerResponse, reply: Reply, ticket?: Ticket): void {
    try {
      sendReply(res, reply);
    } catch (failure) {
      const last = this.lastResort(failure);
      try {
        sendReply(res, last);
      } catch {
        res.destroy();
      }
    }
    if (ticket) whenFlushed(res, reply, () => ticket.close());
    this.inFlight.leave();
  }

  /** `formatError` may return what JSON cannot hold, and an error may ask for an illegal header. */
  private lastResort(failure: unknown): Reply {
    const { logger, subgraph } = this.runtime;
    logger.error(`${subgraph.name} could not send its reply: ${inspect(failure)}`);
    const body = serialize({ errors: [internalError] });
    return { status: 500, headers: { "content-type": jsonType }, body };
  }
}
