import {
  ApolloServer,
  type ApolloServerPlugin,
  HeaderMap,
  type HTTPGraphQLRequest,
} from "@apollo/server";
import * as disabled from "@apollo/server/plugin/disabled";
import { ApolloServerPluginInlineTrace } from "@apollo/server/plugin/inlineTrace";
import { cacheHeader } from "../caching/cache-header";
import type { GraphQLRequest } from "../documents";
import { toGraphQLError } from "../errors/errors";
import type { ServerState } from "../server-state";
import { createBridgePlugin, replayValidation } from "./apollo-bridge";
import { ApolloExecutor } from "./apollo-executor";
import { type RequestState, stateKey } from "./apollo-request";
import { withShortcut } from "./apollo-shortcut";
import { withBoundedTraces } from "./bounded-traces";
import type { JsonOperation } from "./json-operation";
import { notAcceptable } from "./media-types";
import { type HttpRequest, type Reply, traceHeader } from "./request-reply";

/** How long plugins get to pass on an operation's timeout, before it is sent without them. */
const pluginGraceMs = 250;

/** Lets Apollo Server call the lifecycle's steps, for the sake of users' plugins and of traces. */
export class ApolloRoute {
  readonly server: ApolloServer<object>;
  private readonly executor: ApolloExecutor;

  constructor(private readonly state: ServerState) {
    const hasCachePlugin = state.plugins.some((plugin) => idOf(plugin) === "CacheControl");
    this.executor = new ApolloExecutor(state, hasCachePlugin);
    this.server = new ApolloServer<object>({
      gateway: this.executor,
      plugins: [createBridgePlugin(state), ...withShortcut(choosePlugins(state), this.executor)],
      persistedQueries: state.persistedQueries,
      logger: state.logger,
      formatError: (_formatted, error) => state.formatError(error),
      includeStacktraceInErrorResponses: false,
      validationRules: [replayValidation],
      validationOptions: { maxErrors: Infinity },
      introspection: true,
      documentStore: null,
      stopOnTerminationSignals: false,
    });
  }

  async start(): Promise<this> {
    await this.server.start();
    this.executor.detectChangedResolvers();
    return this;
  }

  async drive(operation: JsonOperation): Promise<Reply> {
    let params: GraphQLRequest | undefined;
    let contextValue: object;
    try {
      params = operation.readRequest();
      contextValue = await operation.limitTime(() => operation.createContext());
    } catch (error) {
      return operation.limitTime(() => this.refuse(operation.http, error, !!params));
    }
    const requestState: RequestState = { operation, executionStarts: [] };
    const request = {
      query: params.query || undefined,
      operationName: params.operationName || undefined,
      variables: params.variables ?? undefined,
      extensions: params.extensions ?? undefined,
      http: toApolloRequest(operation.http),
      [stateKey]: requestState,
    };
    const run = () => this.server.executeOperation(request, { contextValue });
    const { http, body } = await operation.limitTime(run, pluginGraceMs);
    if (operation.timeout && !requestState.result) throw operation.timeout;
    if (!operation.mediaType && !http.headers.has("content-type"))
      return this.refuse(operation.http, notAcceptable(), false);
    if (body.kind !== "single")
      throw new Error("A plugin answered in parts, which is unsupported.");
    const result = body.singleResult;
    const headers = Object.fromEntries(http.headers);
    const policy = this.state.hasCacheHints ? requestState.cachePolicy : undefined;
    if (!this.executor.hasCachePlugin)
      headers["cache-control"] = cacheHeader(policy, !!result.errors, headers["cache-control"]);
    return operation.reply({ status: http.status ?? 200, headers }, result);
  }

  /** Tells the plugins of a request that cannot start, and rethrows. A browser gets their landing page. */
  private async refuse(http: HttpRequest, thrown: unknown, isWellFormed: boolean): Promise<Reply> {
    const error = toGraphQLError(thrown);
    if (!isWellFormed && http.method === "GET" && http.headers.accept?.includes("text/html")) {
      // Without a page, Apollo refuses this as well, and tells the plugins itself.
      const { status, headers, body } = await this.server.executeHTTPGraphQLRequest({
        httpGraphQLRequest: toApolloRequest({ ...http, headers: { accept: http.headers.accept } }),
        context: () => Promise.reject(error),
      });
      if (status || body.kind !== "complete") throw error;
      return { status: 200, headers: Object.fromEntries(headers), body: body.string };
    }
    const hook = isWellFormed ? "contextCreationDidFail" : "invalidRequestWasReceived";
    await Promise.all(this.state.plugins.map(async (plugin) => plugin[hook]?.({ error }))).catch(
      (failure: unknown) => this.state.logger.error(`A plugin's ${hook} threw`, failure),
    );
    throw error;
  }
}

/** Plugins see this as `request.http`. */
function toApolloRequest({ method, headers, search, body }: HttpRequest): HTTPGraphQLRequest {
  const map = new HeaderMap();
  for (const [name, value] of Object.entries(headers)) {
    // An adapter may give a number, as serverless-http does for content-length.
    if (value !== undefined) map.set(name, Array.isArray(value) ? value.join(", ") : String(value));
  }
  return { method, headers: map, search, body };
}

/** The user's plugins, plus replacements for Apollo's defaults that make no network calls. */
function choosePlugins({ plugins }: ServerState): ApolloServerPlugin<object>[] {
  const replacements: Record<string, ApolloServerPlugin<object>> = {
    UsageReporting: disabled.ApolloServerPluginUsageReportingDisabled(),
    SchemaReporting: disabled.ApolloServerPluginSchemaReportingDisabled(),
    LandingPageDisabled: disabled.ApolloServerPluginLandingPageDisabled(),
    InlineTrace: ApolloServerPluginInlineTrace(),
    // Apollo's wraps every field of every request.
    CacheControl: disabled.ApolloServerPluginCacheControlDisabled(),
  };
  // Apollo refuses to start with a plugin and its opposite.
  for (const plugin of plugins) delete replacements[idOf(plugin)];
  return [...plugins, ...Object.values(replacements)].map((plugin) => {
    if (idOf(plugin) === "InlineTrace") return withBoundedTraces(plugin, traceHeader);
    return idOf(plugin) === "UsageReporting" ? withBoundedTraces(plugin) : plugin;
  });
}

/** How Apollo tells its own plugins apart. Empty for any other. */
function idOf(plugin: ApolloServerPlugin<object>): string {
  return "__internal_plugin_id__" in plugin ? String(plugin.__internal_plugin_id__) : "";
}
