import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { formatWarnings } from "../model/problems";
import type { HandlerConfig } from "./options/config";
import { type CheckedRequest, checkRequest, type GraphQLRequest } from "./check-request";
import { finishesWithin } from "./deadline";
import { Endpoint } from "./endpoint/endpoint";
import { HttpCore } from "./http/http-core";
import { refuseUpgrade } from "./http/messages";
import { NodeExchange } from "./http/node-exchange";
import { createRuntime, type Runtime } from "./runtime";
import type { SubgraphSockets } from "./subscriptions/subgraph-sockets";

/** What plugins get to flush their reports, even if draining took all the time. */
const pluginGraceMs = 1000;

/** One subgraph over HTTP and WebSocket, on a server that someone else owns. */
export class Service {
  private stopped: Promise<void> | undefined;

  private constructor(
    private readonly runtime: Runtime,
    private readonly endpoint: Endpoint,
    readonly http: HttpCore,
    private readonly sockets: SubgraphSockets | undefined,
  ) {}

  static async start(config: HandlerConfig, { webSockets = true } = {}): Promise<Service> {
    const runtime = createRuntime(config);
    const warnings = formatWarnings(config.subgraph.name, config.subgraph.warnings);
    if (warnings) config.logger.warn(warnings);
    const endpoint = await Endpoint.start(runtime);
    const sockets =
      webSockets && config.subgraph.schema.getSubscriptionType()
        ? new (await import("./subscriptions/subgraph-sockets")).SubgraphSockets(runtime)
        : undefined;
    return new Service(runtime, endpoint, new HttpCore(runtime, endpoint), sockets);
  }

  /** Parses and validates a request, and holds it to the limits, without running it. */
  check(request: GraphQLRequest): CheckedRequest {
    return checkRequest(this.runtime, request);
  }

  graphql(req: IncomingMessage, res: ServerResponse): void {
    this.http.graphql(new NodeExchange(req, res));
  }

  health(res: ServerResponse): void {
    this.http.health(new NodeExchange(res.req, res));
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    if (this.sockets) this.sockets.upgrade(req, socket, head);
    else refuseUpgrade(socket, 400, "This subgraph has no subscriptions, and takes no WebSocket.");
  }

  /** `hostDrained` lets requests that are still reaching a host's open connections be answered. */
  stop(hostDrained?: Promise<void>): Promise<void> {
    return (this.stopped ??= this.drain(hostDrained));
  }

  private async drain(hostDrained: Promise<void> | undefined): Promise<void> {
    const { drainTimeoutMs, logger, subgraph } = this.runtime;
    const deadline = performance.now() + drainTimeoutMs;
    const timeLeft = (): number => Math.max(0, deadline - performance.now());
    this.http.startDraining();
    const subscriptionsClosed = Promise.all([
      this.sockets?.stop(drainTimeoutMs),
      this.endpoint.transports.stop(),
    ]);
    await hostDrained;
    await this.http.stop(timeLeft());
    await subscriptionsClosed;
    if (await finishesWithin(Math.max(timeLeft(), pluginGraceMs), this.endpoint.stop())) return;
    logger.warn(`A plugin of ${subgraph.name} did not stop in time, and is not waited for.`);
  }
}
