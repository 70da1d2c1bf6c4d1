import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { restoreLocations } from "../execution";
import { formatWarnings } from "../model/problems";
import type { HandlerConfig } from "./options/config";
import type { CheckedRequest, GraphQLRequest } from "./documents";
import { finishesWithin } from "./in-flight";
import { RouteDispatcher } from "./routes/route-dispatcher";
import { HttpPipeline } from "./http/http-pipeline";
import { refuseUpgrade } from "./http/messages";
import { NodeAdapter } from "./http/node-adapter";
import { createServerState, type ServerState } from "./server-state";
import type { SubgraphSockets } from "./subscriptions/subgraph-sockets";

/** The time that plugins get to flush their reports, even if draining used up the timeout. */
const pluginGraceMs = 1000;

/**
 * Serves one schema over HTTP and WebSocket, without a port of its own. `serveSubgraph`, the
 * handlers, the gateway and the test kit each mount one.
 */
export class MountableServer {
  private stopped: Promise<void> | undefined;

  private constructor(
    private readonly state: ServerState,
    private readonly dispatcher: RouteDispatcher,
    readonly http: HttpPipeline,
    private readonly sockets: SubgraphSockets | undefined,
  ) {}

  static async start(config: HandlerConfig, { webSockets = true } = {}): Promise<MountableServer> {
    const state = createServerState(config);
    const warnings = formatWarnings(config.subgraph.name, config.subgraph.warnings);
    if (warnings) config.logger.warn(warnings);
    const dispatcher = new RouteDispatcher(state);
    if (config.plugins.length > 0) await dispatcher.startApollo();
    const sockets =
      webSockets && config.subgraph.schema.getSubscriptionType()
        ? new (await import("./subscriptions/subgraph-sockets")).SubgraphSockets(state)
        : undefined;
    return new MountableServer(state, dispatcher, new HttpPipeline(state, dispatcher), sockets);
  }

  /** Parses and validates a request, and checks the limits, without running it. */
  check(request: GraphQLRequest): CheckedRequest {
    const checked = this.state.documents.check(request);
    checked.errors?.forEach(restoreLocations);
    return checked;
  }

  graphql(req: IncomingMessage, res: ServerResponse): void {
    this.http.graphql(new NodeAdapter(req, res));
  }

  health(res: ServerResponse): void {
    this.http.health(new NodeAdapter(res.req, res));
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    if (this.sockets) this.sockets.upgrade(req, socket, head);
    else refuseUpgrade(socket, 400, "This subgraph has no subscriptions, and takes no WebSocket.");
  }

  /**
   * Requests are still answered until `hostDrained` resolves, as they may be on open connections.
   */
  stop(hostDrained?: Promise<void>): Promise<void> {
    return (this.stopped ??= this.drain(hostDrained));
  }

  private async drain(hostDrained: Promise<void> | undefined): Promise<void> {
    const { drainTimeoutMs, logger, subgraph } = this.state;
    const deadline = performance.now() + drainTimeoutMs;
    const timeLeft = (): number => Math.max(0, deadline - performance.now());
    this.http.startDraining();
    const subscriptionsClosed = Promise.all([
      this.sockets?.stop(drainTimeoutMs),
      this.dispatcher.transports.stop(),
    ]);
    await hostDrained;
    await this.http.stop(timeLeft());
    await subscriptionsClosed;
    if (await finishesWithin(Math.max(timeLeft(), pluginGraceMs), this.dispatcher.stop())) return;
    logger.warn(`A plugin of ${subgraph.name} did not stop in time, and is not waited for.`);
  }
}
