import type { Grants } from "../../model/grants";
import type { ContextSource, Limits, Logger } from "../../server/internal";

/** How the gateway talks to one subgraph. */
export interface SubgraphConnectionOptions {
  /** Sent with every request, in place of a forwarded header of the same name. Default: none. */
  headers?: Readonly<Record<string, string>>;
  /** This subgraph's own secret, or `false` to send it none. Default: the gateway's. */
  gatewaySecret?: string | false;
  /** Default: the gateway's `subgraphTimeoutMs`. */
  timeoutMs?: number;
}

/** The options of `serveGateway`. */
export interface GatewayOptions {
  /** 0 picks a free port. Default: the `PORT` environment variable, else 4000. */
  port?: number;
  /** The address to listen on. Default: the `HOST` environment variable, else `"127.0.0.1"`. */
  host?: string;
  /**
   * The headers of a client's request that every subgraph gets. A list replaces the default.
   * Default: `["authorization", "cookie"]`.
   */
  forwardHeaders?: readonly string[];
  /**
   * The headers of subgraphs' replies that the client gets. Cookies add up; of any other header the
   * last reply wins. Default: `["set-cookie"]`.
   */
  returnHeaders?: readonly string[];
  /** Sent to every subgraph, for its option of the same name. Default: no secret. */
  gatewaySecret?: string;
  /** The header that carries `gatewaySecret`. Default: `"x-gateway-secret"`. */
  gatewaySecretHeader?: string;
  /** How long a subgraph gets to answer in full, accept a WebSocket or return a ping. Default: 30,000. */
  subgraphTimeoutMs?: number;
  /** Settings for single subgraphs, by name. Default: none. */
  subgraphs?: Readonly<Record<string, SubgraphConnectionOptions>>;
  /**
   * Origins, such as `"http://localhost:5173"`, whose pages may call the gateway, with cookies, and
   * open WebSockets to it. Default: none but the gateway's own.
   */
  origins?: readonly string[];
  /**
   * Bounds on the size of a request. `Infinity` lifts one. Default: as for a subgraph, but
   * `socketOperations` is 100.
   */
  limits?: Partial<Limits>;
  /**
   * Says what the caller may do, or gives null for an anonymous one who meets no policy. With it
   * the gateway enforces `@authenticated`, `@requiresScopes` and `@policy` before any fetch. It is
   * called once for an operation that asks for something guarded, and again for each event of such
   * a subscription.
   * Default: none, and the directives are left to the subgraphs.
   */
  access?: (
    source: ContextSource,
  ) => Grants | null | undefined | PromiseLike<Grants | null | undefined>;
  /**
   * The `@override` labels that are on, or a function that gives them for an operation. A
   * `percent(n)` label that is not listed is on for that share of operations. Default: none.
   */
  overrideLabels?:
    | readonly string[]
    | ((source: ContextSource) => readonly string[] | PromiseLike<readonly string[]>);
  /**
   * How long planning an operation may hold up the gateway. One that takes longer is refused, and
   * for the next ten minutes without another try. Default: 5,000.
   */
  planningTimeoutMs?: number;
  /**
   * The estimated memory that cached plans may take. A plan that is larger than this is made again
   * for each request. Default: 96 MiB.
   */
  planCacheBytes?: number;
  /** Answers `__schema` and `__type`. Default: true unless `NODE_ENV` is `"production"`. */
  introspection?: boolean;
  /**
   * Makes OpenTelemetry spans for operations and for fetches, and passes the trace on to subgraphs.
   * It needs the package `@opentelemetry/api`, and an SDK. Default: false.
   */
  openTelemetry?: boolean;
  /** How long `stop()` and `update()` wait for requests in flight. Default: 10,000. */
  drainTimeoutMs?: number;
  /** How long a client's idle connection is kept; 0 keeps it for ever. Default: 95,000. */
  keepAliveMs?: number;
  /**
   * Drains on SIGTERM and SIGINT, then ends the process unless it has listeners of its own for the
   * signal. Default: true.
   */
  stopOnSignals?: boolean;
  /** Gets warnings about features that are not enforced, and failed fetches. Default: `console`. */
  logger?: Logger;
}
