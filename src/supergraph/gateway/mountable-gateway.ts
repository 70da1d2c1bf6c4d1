import { Agent, type IncomingMessage, type ServerResponse } from "node:http";
import { Agent as HttpsAgent } from "node:https";
import type { Duplex } from "node:stream";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { didYouMean } from "../../common/suggestions";
import {
  type ContextSource,
  type OperationRecord,
  refuseUpgrade,
  MountableServer,
  resolveHandlerOptions,
} from "../../server/internal";
import type { GatewayConfig } from "./config";
import { formatGatewayError } from "./errors";
import type { GatewayExecutor } from "./executor";
import { type FetchListener, type OperationContext, startOperation } from "./operation-context";
import type { QueryPlan } from "./query-plan";
import { sendError } from "./replies";
import { readSupergraph, type SupergraphDocument } from "./supergraph-document";
import { findUnsupported } from "./unsupported";

/** What the test kit and the dev page add to a gateway. */
export interface GatewayHooks {
  /** Replaces the network. */
  readonly agentFor?: (url: URL) => Agent;
  /** Called as each operation starts. It may return a listener for that operation's fetches. */
  readonly watch?: (source: ContextSource) => FetchListener | undefined;
  /** Receives each operation's plan before its fetches, with the listener that `watch` returned. */
  readonly onPlan?: (plan: QueryPlan, onFetch: FetchListener | undefined) => void;
  /** Receives each operation's record as it ends, with the listener that `watch` returned. */
  readonly onOperation?: (record: OperationRecord, onFetch: FetchListener | undefined) => void;
}

interface ActiveSupergraph {
  readonly sdl: string;
  readonly server: MountableServer;
  readonly executor: GatewayExecutor;
}

/** Shorter than servers keep an idle connection, since a mutation cannot be sent a second time. */
const keptConnections = { keepAlive: true, timeout: 4000 };

const notReady =
  "The gateway has no supergraph yet: its subgraphs are starting, or do not compose.";

/**
 * The gateway without a port. Each supergraph is served by a `MountableServer`, as a subgraph is.
 */
export class MountableGateway {
  private current: ActiveSupergraph | undefined;
  private swaps: Promise<unknown> = Promise.resolve();
  private readonly retiring = new Set<Promise<void>>();
  private readonly warned = new Set<string>();
  private readonly agents = {
    http: new Agent(keptConnections),
    https: new HttpsAgent(keptConnections),
  };
  private stopped: Promise<void> | undefined;

  constructor(
    private readonly config: GatewayConfig,
    private readonly hooks: GatewayHooks = {},
  ) {}

  /** Swaps in the order of the calls, and resolves when the earlier supergraph's requests are done. */
  async update(supergraph: { readonly sdl: string } | string): Promise<void> {
    if (this.stopped) throw new Error("The gateway has stopped, so it cannot be updated.");
    const next = readSupergraph(supergraph);
    const swap = this.swaps.then(() => this.swap(next));
    this.swaps = swap.catch(() => {});
    await swap;
    await Promise.all(this.retiring);
  }

  graphql(req: IncomingMessage, res: ServerResponse): void {
    // Inline traces are for a router to ask of subgraphs, not for clients.
    delete req.headers["apollo-federation-include-trace"];
    if (this.current) this.current.server.graphql(req, res);
    else sendError(res, 503, "SERVICE_UNAVAILABLE", notReady);
  }

  /** Checks and plans an operation, and runs nothing. Its variables may be left out. */
  plan(
    request: Parameters<MountableServer["check"]>[0],
  ): { plan: QueryPlan } | { errors: GraphQLFormattedError[] } {
    if (!this.current) return { errors: [{ message: notReady }] };
    const checked = this.current.server.check(request);
    try {
      if (checked.errors) return { errors: checked.errors.map(toClientError) };
      const { document, operation } = checked;
      return { plan: this.current.executor.plan(document, operation, request.variables ?? {}) };
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      return { errors: [toClientError(error)] };
    }
  }

  health(res: ServerResponse): void {
    if (this.current) this.current.server.health(res);
    else sendError(res, 503, "SERVICE_UNAVAILABLE", notReady);
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    if (this.current) this.current.server.upgrade(req, socket, head);
    else refuseUpgrade(socket, 503, notReady);
  }

  stop(hostDrained?: Promise<void>): Promise<void> {
    return (this.stopped ??= this.swaps.then(async () => {
      await Promise.all([this.current?.server.stop(hostDrained), hostDrained, ...this.retiring]);
      for (const agent of Object.values(this.agents)) agent.destroy();
    }));
  }

  private async swap(supergraph: SupergraphDocument): Promise<void> {
    const previous = this.current;
    if (previous?.sdl === supergraph.sdl) return;
    if (!previous) assertKnownNames(this.config.subgraphNames, supergraph);
    this.current = await this.serve(supergraph);
    if (previous) {
      const retired = previous.server.stop().finally(() => this.retiring.delete(retired));
      this.retiring.add(retired);
    }
    for (const note of findUnsupported(supergraph.document, this.config)) {
      if (!this.warned.has(note)) this.config.logger.warn(note);
      this.warned.add(note);
    }
  }

  private async serve(supergraph: SupergraphDocument): Promise<ActiveSupergraph> {
    const { config, agents, hooks, current } = this;
    const { agentFor = (url) => (url.protocol === "https:" ? agents.https : agents.http) } = hooks;
    const { GatewayExecutor } = await import("./executor");
    const isMove = current && withoutUrls(current.sdl) === withoutUrls(supergraph.sdl);
    const moved = isMove ? current.executor : undefined;
    const executor = new GatewayExecutor(supergraph, config, { ...hooks, agentFor }, moved);
    const { schema } = executor;
    const served = { name: "the gateway", schema, sdl: supergraph.sdl, locate: () => undefined };
    const { limits, introspection, openTelemetry, drainTimeoutMs, logger } = config;
    const serverConfig = resolveHandlerOptions<OperationContext>(served, {
      limits,
      introspection,
      openTelemetry,
      drainTimeoutMs,
      logger,
      socketOrigins: config.origins,
      formatError: formatGatewayError,
      context: (source) => startOperation(source, hooks.watch?.(source)),
      onOperation:
        hooks.onOperation && ((record, context) => hooks.onOperation?.(record, context?.onFetch)),
    });
    const server = await MountableServer.start({
      ...serverConfig,
      execute: (args) => executor.execute(args),
      subscribe: (args) => executor.subscribe(args),
    });
    return { sdl: supergraph.sdl, server, executor };
  }
}

function withoutUrls(sdl: string): string {
  return sdl.replace(/^( {2}\w+ @join__graph\(name: "[^"\n]*"), url: "[^"\n]*"\)$/gm, "$1");
}

function toClientError(error: GraphQLError): GraphQLFormattedError {
  const { http, ...extensions } = error.extensions;
  return { ...error.toJSON(), extensions };
}

function assertKnownNames(names: readonly string[], { subgraphs }: SupergraphDocument): void {
  const known = subgraphs.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const remedy = didYouMean(unknown, known) || ` It has ${known.join(", ")}.`;
  throw new TypeError(
    `The option "subgraphs" names "${unknown}", which the supergraph lacks.${remedy}`,
  );
}
