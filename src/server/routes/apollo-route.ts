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
import { createContext, runsOnGraphqlJs, type ServerState } from "../server-state";
import { cacheControlPlugins, tagPlugin } from "./apollo-caching";
import { ApolloRequest, ApolloRequestState } from "./apollo-request";
import { ApolloExecutor } from "./apollo-executor";
import { createBridgePlugin } from "./apollo-bridge";
import { withShortcut } from "./apollo-shortcut";
import { withBoundedTraces } from "./bounded-traces";
import { plainPostMediaType } from "./direct-route";
import { type HttpRequest, errorReply, type Reply, serializeResult } from "./request-reply";
import { jsonPieces } from "./json-pieces";

/** Answers through Apollo Server: GET, traces, persisted queries, users' plugins. */
export class ApolloRoute {
  private constructor(
    private readonly state: ServerState,
    private readonly server: ApolloServer<object>,
  ) {}

  static async start(state: ServerState): Promise<ApolloRoute> {
    const executor = new ApolloExecutor(state);
    const server = new ApolloServer<object>({
      gateway: executor,
      plugins: [createBridgePlugin(state), ...withShortcut(choosePlugins(state), executor)],
      persistedQueries: state.persistedQueries,
      logger: state.logger,
      // Errors are masked and formatted the same way on every route.
      formatError: (_formatted, error) => state.formatError(error),
      includeStacktraceInErrorResponses: false,
      validationRules: [...state.validationRules],
      introspection: true,
      documentStore: null,
      stopOnTerminationSignals: false,
    });
    await server.start();
    executor.detectChangedResolvers();
    return new ApolloRoute(state, server);
  }

  async respond(request: HttpRequest): Promise<Reply> {
    const recording = this.state.startRecord?.("http", request.headers);
    const requestState = new ApolloRequestState(request.reservation, recording);
    const http = new ApolloRequest(request, requestState);
    const mediaType = plainPostMediaType(request);
    const context = async (): Promise<object> => createContext(this.state, request.source);
    let reply: Reply;
    try {
      reply = await within(recording, () =>
        mediaType ? this.runOperation(http, context(), mediaType) : this.runHttp(http, context),
      );
    } catch (error) {
      reply = errorReply(toGraphQLError(error), this.state.formatError);
      if (mediaType) reply.headers["content-type"] = mediaType;
      requestState.recorded = false;
    }
    const cacheControl = reply.headers["cache-control"];
    // A plugin may have written the header by itself.
    if (requestState.isPrivate && cacheControl && isShareable(cacheControl))
      reply.headers["cache-control"] = toPrivate(cacheControl);
    if (recording && reply.headers["content-type"] !== "text/html") {
      // Plugins see no result for what Apollo refuses before or after its pipeline.
      if (!requestState.recorded || reply.status >= 400)
        recording.add(JSON.parse([reply.body].flat().join("")) as FormattedExecutionResult);
      recording.end();
    }
    return reply;
  }

  stop(): Promise<void> {
    return this.server.stop();
  }

  /** Bypasses Apollo's HTTP layer, which would only repeat the checks of `plainPostMediaType`. */
  private async runOperation(
    http: ApolloRequest,
    context: Promise<object>,
    mediaType: string,
  ): Promise<Reply> {
    let contextValue: object;
    try {
      contextValue = await context;
    } catch {
      // Apollo's HTTP layer reports the failure to the plugins.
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
    if (body.kind !== "single") throw incrementalResponseError();
    const headers = Object.fromEntries(head.headers);
    headers["content-type"] ||= mediaType;
    const text = jsonPieces(body.singleResult) ?? serializeResult(body.singleResult);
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
    if (body.kind !== "complete") throw incrementalResponseError();
    return { status, headers: Object.fromEntries(headers), body: body.string };
  }
}

function incrementalResponseError(): Error {
  return new Error("A plugin answered in several parts, which a subgraph cannot send.");
}

/** The user's plugins, plus replacements for Apollo's defaults that make no network calls. */
function choosePlugins(state: ServerState): ApolloServerPlugin<object>[] {
  const { plugins } = state;
  const replacements: Record<string, ApolloServerPlugin<object>[]> = {
    UsageReporting: [ApolloServerPluginUsageReportingDisabled()],
    SchemaReporting: [ApolloServerPluginSchemaReportingDisabled()],
    LandingPageDisabled: [ApolloServerPluginLandingPageDisabled()],
    InlineTrace: [ApolloServerPluginInlineTrace()],
    CacheControl: cacheControlPlugins(state),
  };
  const isCached =
    hasCacheHints(state.subgraph.schema) || plugins.some((it) => idOf(it) === "CacheControl");
  if (isCached && runsOnGraphqlJs(state)) replacements.CacheTags = [tagPlugin];
  // Apollo refuses to start with a plugin and its opposite.
  for (const plugin of plugins) delete replacements[idOf(plugin)];
  return [...plugins, ...Object.values(replacements).flat()].map((plugin) => {
    if (idOf(plugin) === "InlineTrace") return onlyWithTraceHeader(withBoundedTraces(plugin));
    return idOf(plugin) === "UsageReporting" ? withBoundedTraces(plugin) : plugin;
  });
}

/** The plugin starts a trace for every request, before it looks at the header. */
function onlyWithTraceHeader(plugin: ApolloServerPlugin<object>): ApolloServerPlugin<object> {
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
