import type { IncomingMessage, ServerResponse } from "node:http";
import type { Endpoint } from "../endpoint/endpoint";
import { errorReply, jsonType, type Reply } from "../endpoint/exchange";
import { refusal, toGraphQLError } from "../errors";
import { createHealthProbe, type HealthReport } from "../health";
import { InFlight } from "../in-flight";
import type { Runtime } from "../runtime";
import { readBody } from "./body";
import { searchOf, sendReply } from "./messages";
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
    const refused = this.endpoint.refuseStranger(headers);
    if (refused) return this.send(res, refused);

    readBody(req, this.runtime.limits, (error, body) => {
      if (error) return this.fail(res, error);
      const source = new RequestSource(req, res);
      const reply = this.endpoint.respond({ method, headers, search: searchOf(req), body, source });
      if (!(reply instanceof Promise)) return this.send(res, reply);
      reply.then(
        (ready) => this.send(res, ready),
        (failure) => this.fail(res, failure),
      );
    });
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

  private fail(res: ServerResponse, error: unknown): void {
    this.send(res, errorReply(toGraphQLError(error), this.runtime.formatError));
  }

  private send(res: ServerResponse, reply: Reply): void {
    try {
      sendReply(res, reply);
    } catch (error) {
      // Node rejects a status or header that an error's `extensions.http` made up.
      this.runtime.logger.error(`${this.runtime.subgraph.name} could not send a reply: ${error}`);
      res.destroy();
    }
    this.inFlight.leave();
  }
}
