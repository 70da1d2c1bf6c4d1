export { createFetchHandler, type SubgraphFetchHandler } from "./fetch-handler";
export { createHandler, type SubgraphHandler } from "./handler";
export type { HealthCheck, HealthOptions, HealthStatus } from "./health";
export type { Limits } from "./limits/limits";
export type { OperationRecord } from "./operation-record";
export type { Logger } from "./logger";
export type {
  ContextSource,
  FetchContextSource,
  FetchHandlerOptions,
  HandlerOptions,
  ServerOptions,
} from "./options/options";
export { serveSubgraph, type SubgraphServer } from "./serve";
