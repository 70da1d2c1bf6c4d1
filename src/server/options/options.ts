import type { IncomingMessage, ServerResponse } from "node:http";
import type { ApolloServerOptions, ApolloServerPlugin } from "@apollo/server";
import type { GraphQLFormattedError, ValidationRule } from "graphql";
import type { HealthOptions } from "../health";
import type { Limits } from "../limits/limits";
import type { Logger } from "../logger";
import type { OperationRecord } from "../operation-record";

/** What the `context` function makes a context from. */
export interface ContextSource {
  /** The HTTP request. On a WebSocket, the request that opened it. */
  readonly req: IncomingMessage;
  /** The response, for setting headers such as cookies. A WebSocket has none. */
  readonly res?: ServerResponse | undefined;
  /** What a WebSocket client sent when it connected. */
  readonly connectionParams?: Readonly<Record<string, unknown>>;
  /** Aborts when the client leaves before it has its answer, or at `limits.operationMs`. */
  readonly signal: AbortSignal;
}

/** What the `context` function of `createFetchHandler` makes a context from. */
export interface FetchContextSource extends ContextSource {
  /** The request. Its body has been read. */
  readonly request: Request;
  /** Headers to add to the response, such as cookies. */
  readonly responseHeaders: Headers;
  /** Has the request's `method`, `url` and `headers`, so one function can serve both handlers. */
  readonly req: IncomingMessage;
  readonly res?: undefined;
}

/**
 * Apollo Server declares its types once for CommonJS and once for ES modules, and TypeScript takes
 * neither for the other. This admits a plugin that an ES module imported.
 */
type PluginOfOtherFormat = { [Hook in keyof ApolloServerPlugin]?: CallableFunction };

/** The options of `createHandler`. */
export interface HandlerOptions<Context extends object = object> {
  /**
   * Makes the context of one operation; resolvers get a shallow copy. Throw to refuse the request.
   * It also runs when a WebSocket connects, where a throw refuses the connection.
   * Default: an empty object.
   */
  context?: (source: ContextSource) => Context | PromiseLike<Context>;
  /**
   * Refuses every request and WebSocket that does not send this value in `gatewaySecretHeader`.
   * A WebSocket may send it under that name in `connection_init` instead.
   * Give several while changing over to a new one. `/health` needs none. Default: no secret.
   */
  gatewaySecret?: string | readonly string[];
  /** The header that carries `gatewaySecret`. Default: `"x-gateway-secret"`. */
  gatewaySecretHeader?: string;
  /** Bounds on a request, its result and the server's load. `Infinity` lifts one. Default: see `Limits`. */
  limits?: Partial<Limits>;
  /**
   * Logs unexpected errors, and tells the client only "Internal server error". A `GraphQLError`
   * that you throw is expected. Default: true if `NODE_ENV` is `"production"`.
   */
  maskErrors?: boolean;
  /** Has the last word on each error, after masking. `error` is never masked. Default: none. */
  formatError?: (formatted: GraphQLFormattedError, error: unknown) => GraphQLFormattedError;
  /**
   * Answers `__schema` and `__type`. `_service` is answered either way.
   * Default: true unless `NODE_ENV` is `"production"`.
   */
  introspection?: boolean;
  /** More validation rules. They run once for a document, not for each request. Default: none. */
  validationRules?: readonly ValidationRule[];
  /**
   * Apollo Server plugins. With any, every HTTP request takes Apollo's slower pipeline. They do not
   * see subscriptions, or anything on a WebSocket. Default: none.
   */
  plugins?: readonly (ApolloServerPlugin<NoInfer<Context>> | PluginOfOtherFormat)[];
  /**
   * Where automatic persisted queries are kept, or `false` to refuse them.
   * Default: about 30 MB of this process's memory.
   */
  persistedQueries?: ApolloServerOptions<object>["persistedQueries"];
  /**
   * Compiles operations that come often to JavaScript. With `false` all are interpreted, or run on
   * graphql-js if that is instrumented or `limits.resultValues` is `Infinity`. Default: true.
   */
  compile?: boolean;
  /** The checks behind `GET /health`. Default: none, so it is healthy while it serves. */
  health?: HealthOptions;
  /**
   * Gets a record of each operation as it ends, with its context if one was made. The answer does
   * not wait for a promise that it returns, and a failure is only logged. Default: none.
   */
  onOperation?: (record: OperationRecord, context: NoInfer<Context> | undefined) => unknown;
  /**
   * Makes OpenTelemetry spans for operations and for reference and batch resolvers, and a histogram
   * of durations. It needs the package `@opentelemetry/api`, and an SDK. Default: false.
   */
  openTelemetry?: boolean;
  /**
   * Origins, such as `"https://app.example.com"`, whose pages may open a WebSocket or subscribe by
   * GET. The server's own origin may, as may a client that sends no origin or knows the secret.
   * Default: none.
   */
  socketOrigins?: readonly string[];
  /**
   * Serves subscriptions by Apollo's HTTP callback protocol. `origins` are those of the routers'
   * callback URLs, such as `"http://router:4000"`; no other is ever called. Default: off.
   */
  subscriptionCallback?: { readonly origins: readonly string[] };
  /** How long `stop()` waits for requests in flight before it cuts them off. Default: 10,000. */
  drainTimeoutMs?: number;
  /** Gets the build's warnings, masked errors, failed health checks and Apollo Server's messages. Default: `console`. */
  logger?: Logger;
}

/** The options of `createFetchHandler`. */
export interface FetchHandlerOptions<Context extends object = object> extends Omit<
  HandlerOptions<Context>,
  "context"
> {
  /**
   * Makes the context of one operation; resolvers get a shallow copy. Throw to refuse the request.
   * Default: an empty object.
   */
  context?: (source: FetchContextSource) => Context | PromiseLike<Context>;
}

/** The options of `serveSubgraph`. */
export interface ServerOptions<Context extends object = object> extends HandlerOptions<Context> {
  /** 0 picks a free port. Default: the `PORT` environment variable, else 4001. */
  port?: number;
  /**
   * The address to listen on; a container needs `"0.0.0.0"`.
   * Default: the `HOST` environment variable, else `"127.0.0.1"`.
   */
  host?: string;
  /** Where GraphQL is served. Default: `"/graphql"`, and `"/"` as well. */
  path?: string;
  /**
   * How long an idle connection is kept; 0 keeps it for ever. It must be longer than the load
   * balancer in front keeps one, or requests get lost. Default: 95,000.
   */
  keepAliveMs?: number;
  /**
   * Drains on SIGTERM and SIGINT, then ends the process unless it has listeners of its own for the
   * signal. Default: true.
   */
  stopOnSignals?: boolean;
}
