import { ApolloServer, type ApolloServerPlugin, HeaderMap } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { ApolloServerPluginInlineTrace } from "@apollo/server/plugin/inlineTrace";
import type { FormattedExecutionResult } from "graphql";
import { createContext, type Runtime } from "../runtime";
import { ApolloExecutor } from "./apollo-executor";
import { createBridgePlugin, type Exchange, type Exchanges, noStorePlugin } from "./apollo-plugins";
import { withBoundedTraces } from "./bounded-traces";
import type { EndpointRequest, Reply } from "./exchange";

/** Answers through Apollo Server: GET, traces, cache hints, persisted queries, users' plugins. */
export class ApolloRoute {
  private constructor(
    private readonly runtime: Runtime,
    private readonly server: ApolloServer<object>,
    private readonly exchanges: Exchanges,
  ) {}

  static async start(runtime: Runtime): Promise<ApolloRoute> {
    const exchanges: Exchanges = new WeakMap();
    const executor = new ApolloExecutor(runtime, exchanges);
    const server = new ApolloServer<object>({
      gateway: executor,
      plugins: [createBridgePlugin(runtime, exchanges), ...choosePlugins(runtime, exchanges)],
      persistedQueries: runtime.persistedQueries,
      logger: runtime.logger,
      // The runtime does the rest, the same for every route.
      formatError: (_formatted, error) => runtime.formatError(error),
      includeStacktraceInErrorResponses: false,
      validationRules: [...runtime.validationRules],
      introspection: true,
      documentStore: null,
      stopOnTerminationSignals: false,
    });
    await server.start();
    executor.noticeChanges();
    return new ApolloRoute(runtime, server, exchanges);
  }

  async respond({
    method,
    headers,
    search,
    body,
    source,
    ticket,
  }: EndpointRequest): Promise<Reply> {
    const request = { method, headers: new HeaderMap(), search, body };
    for (const [name, value] of Object.entries(headers)) {
      if (value !== undefined) request.headers.set(name, [value].flat().join(", "));
    }
    const recording = this.runtime.startRecord?.("http");
    const exchange: Exchange = { ticket, recording };
    this.exchanges.set(request, exchange);

    const response = await this.server.executeHTTPGraphQLRequest({
      httpGraphQLRequest: request,
      context: async () => createContext(this.runtime, source),
    });
    if (response.body.kind !== "complete") {
      throw new Error("A plugin answered in several parts, which a subgraph cannot send.");
    }
    const reply = {
      status: response.status ?? 200,
      headers: Object.fromEntries(response.headers),
      body: response.body.string,
    };
    const cacheControl = reply.headers["cache-control"];
    if (exchange.isPrivate && cacheControl && !/\b(private|no-store)\b/i.test(cacheControl)) {
      // A plugin wrote the header by itself.
      const others = cacheControl.split(/\s*,\s*/).filter((part) => !/^public$/i.test(part));
      reply.headers["cache-control"] = [...others, "private"].join(", ");
    }
    if (recording && reply.headers["content-type"] !== "text/html") {
      // Plugins see no result for what Apollo refuses before or after its pipeline.
      const unseen = !exchange.recorded || reply.status >= 400;
      if (unseen) recording.add(JSON.parse(response.body.string) as FormattedExecutionResult);
      recording.end();
    }
    return reply;
  }

  stop(): Promise<void> {
    return this.server.stop();
  }
}

/** The user's plugins, and in place of Apollo's defaults ones that contact nobody. */
function choosePlugins(
  { plugins, subgraph }: Runtime,
  exchanges: Exchanges,
): ApolloServerPlugin<object>[] {
  const hasCacheHints = subgraph.schema.getDirective("cacheControl") != null;
  const standIns: Record<string, ApolloServerPlugin<object>[]> = {
    UsageReporting: [ApolloServerPluginUsageReportingDisabled()],
    SchemaReporting: [ApolloServerPluginSchemaReportingDisabled()],
    LandingPageDisabled: [ApolloServerPluginLandingPageDisabled()],
    InlineTrace: [ApolloServerPluginInlineTrace()],
    // Apollo's own plugin would watch every field only to conclude "no-store".
    CacheControl: hasCacheHints ? [] : [ApolloServerPluginCacheControlDisabled(), noStorePlugin],
  };
  // Apollo refuses to start with a plugin and its opposite.
  for (const plugin of plugins) delete standIns[idOf(plugin)];
  return [...plugins, ...Object.values(standIns).flat()].map((plugin) =>
    ["InlineTrace", "UsageReporting"].includes(idOf(plugin))
      ? withBoundedTraces(plugin, exchanges)
      : plugin,
  );
}

/** How Apollo tells its own plugins apart. Empty for any other. */
function idOf(plugin: ApolloServerPlugin<object>): string {
  return "__internal_plugin_id__" in plugin ? String(plugin.__internal_plugin_id__) : "";
}
