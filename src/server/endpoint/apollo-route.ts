import { ApolloServer, type ApolloServerPlugin, type GraphQLRequest } from "@apollo/server";
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { ApolloServerPluginInlineTrace } from "@apollo/server/plugin/inlineTrace";
import type { FormattedExecutionResult } from "graphql";
import { hasCacheHints, isShareable, toPrivate } from "../caching/cache-header";
import { toGraphQLError } from "../errors/errors";
import { within } from "../operation-record";
import { createContext, runsOnGraphqlJs, type Runtime } from "../runtime";
import { cacheControlPlugins, tagPlugin } from "./apollo-caching";
import { ApolloRequest, Exchange } from "./apollo-exchange";
import { ApolloExecutor } from "./apollo-executor";
import { createBridgePlugin } from "./apollo-plugins";
import { withShortcut } from "./apollo-shortcut";
import { withBoundedTraces } from "./bounded-traces";
import { ordinaryMediaType } from "./direct-route";
import { type EndpointRequest, errorReply, type Reply, serialize } from "./exchange";
import { jsonPieces } from "./json-pieces";

/** Answers through Apollo Server: GET, traces, persisted queries, users' plugins. */
export class ApolloRoute {
  private constructor(
    private readonly runtime: Runtime,
    private readonly server: ApolloServer<object>,
  ) {}

  static async start(runtime: Runtime): Promise<ApolloRoute> {
    const executor = new ApolloExecutor(runtime);
    const server = new ApolloServer<object>({
      gateway: executor,
      plugins: [createBridgePlugin(runtime), ...withShortcut(choosePlugins(runtime), executor)],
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
    return new ApolloRoute(runtime, server);
  }

  async respond(request: EndpointRequest): Promise<Reply> {
    const recording = this.runtime.startRecord?.("http", request.headers);
    const exchange = new Exchange(request.ticket, recording);
    const http = new ApolloRequest(request, exchange);
    const mediaType = ordinaryMediaType(request);
    const context = async (): Promise<object> => createContext(this.runtime, request.source);
    let reply: Reply;
    try {
      reply = await within(recording, () =>
        mediaType ? this.runOperation(http, context(), mediaType) : this.runHttp(http, context),
      );
    } catch (error) {
      reply = errorReply(toGraphQLError(error), this.runtime.formatError);
      if (mediaType) reply.headers["content-type"] = mediaType;
      exchange.recorded = false;
    }
    const cacheControl = reply.headers["cache-control"];
    // A plugin may have written the header by itself.
    if (exchange.isPrivate && cacheControl && isShareable(cacheControl))
      reply.headers["cache-control"] = toPrivate(cacheControl);
    if (recording && reply.headers["content-type"] !== "text/html") {
      // Plugins see no result for what Apollo refuses before or after its pipeline.
      if (!exchange.recorded || reply.status >= 400)
        recording.add(JSON.parse([reply.body].flat().join("")) as FormattedExecutionResult);
      recording.end();
    }
    return reply;
  }

  stop(): Promise<void> {
    return this.server.stop();
  }

  /** Goes past Apollo's HTTP layer, which would only check again what makes a request ordinary. */
  private async runOperation(
    http: ApolloRequest,
    context: Promise<object>,
    mediaType: string,
  ): Promise<Reply> {
    let contextValue: object;
    try {
      contextValue = await context;
    } catch {
      // That layer tells the plugins.
      return this.runHttp(http, () => context);
    }
    const { query, operationName, variables, extensions } = http.body as GraphQLRequest;
    const request = {
      query,
      operationName: operationName ?? undefined,
      variables: variables ?? undefined,
      extensions: extensions ?? undefined,
      http,
    };
    const { http: head, body } = await this.server.executeOperation(request, { contextValue });
    if (body.kind !== "single") throw severalParts();
    const headers = Object.fromEntries(head.headers);
    headers["content-type"] ||= mediaType;
    const text = jsonPieces(body.singleResult) ?? serialize(body.singleResult);
    return { status: head.status ?? 200, headers, body: text };
  }

  private async runHttp(http: ApolloRequest, context: () => Promise<object>): Promise<Reply> {
    const {
      status = 200,
      headers,
      body,
    } = await this.server.executeHTTPGraphQLRequest({
      httpGraphQLRequest: http,
      context,
    });
    if (body.kind !== "complete") throw severalParts();
    return { status, headers: Object.fromEntries(headers), body: body.string };
  }
}

function severalParts(): Error {
  return new Error("A plugin answered in several parts, which a subgraph cannot send.");
}

/** The user's plugins, and in place of Apollo's defaults ones that contact nobody. */
function choosePlugins(runtime: Runtime): ApolloServerPlugin<object>[] {
  const { plugins } = runtime;
  const standIns: Record<string, ApolloServerPlugin<object>[]> = {
    UsageReporting: [ApolloServerPluginUsageReportingDisabled()],
    SchemaReporting: [ApolloServerPluginSchemaReportingDisabled()],
    LandingPageDisabled: [ApolloServerPluginLandingPageDisabled()],
    InlineTrace: [ApolloServerPluginInlineTrace()],
    CacheControl: cacheControlPlugins(runtime),
  };
  const isCached =
    hasCacheHints(runtime.subgraph.schema) || plugins.some((it) => idOf(it) === "CacheControl");
  if (isCached && runsOnGraphqlJs(runtime)) standIns.CacheTags = [tagPlugin];
  // Apollo refuses to start with a plugin and its opposite.
  for (const plugin of plugins) delete standIns[idOf(plugin)];
  return [...plugins, ...Object.values(standIns).flat()].map((plugin) => {
    if (idOf(plugin) === "InlineTrace") return onlyWhenAsked(withBoundedTraces(plugin));
    return idOf(plugin) === "UsageReporting" ? withBoundedTraces(plugin) : plugin;
  });
}

/** The plugin starts a trace for every request, before it looks at the header. */
function onlyWhenAsked(plugin: ApolloServerPlugin<object>): ApolloServerPlugin<object> {
  return {
    ...plugin,
    requestDidStart: async (requestContext) =>
      requestContext.request.http?.headers.has("apollo-federation-include-trace")
        ? plugin.requestDidStart?.(requestContext)
        : undefined,
  };
}

/** How Apollo tells its own plugins apart. Empty for any other. */
function idOf(plugin: ApolloServerPlugin<object>): string {
  return "__internal_plugin_id__" in plugin ? String(plugin.__internal_plugin_id__) : "";
}
