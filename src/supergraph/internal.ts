// What the other folders may use of this one, besides index.ts. None of it is promised to users.
export { isAssumption } from "./composition/assumptions";
export { codeFrame } from "./composition/code-frame";
export { composeSupergraph, type Supergraph } from "./composition/compose";
export { applyContract, type Contract } from "./composition/contract";
export {
  type ExtractedSubgraph,
  extractSubgraphs,
  isExtracted,
  operationLocation,
} from "./composition/extract-subgraphs";
export { isGuardHint } from "./composition/guards/hints";
export { outline } from "./composition/outline";
export { CompositionError } from "./composition/problems";
export type { SubgraphSource } from "./composition/sources";
export { type GatewayConfig, resolveGatewayAddress, resolveGatewayOptions } from "./gateway/config";
export { type GatewayHooks, MountableGateway } from "./gateway/mountable-gateway";
export type { GatewayOptions } from "./gateway/options";
export type { PlannedFetch, PlannedGroup, QueryPlan } from "./gateway/query-plan";
export { sendError } from "./gateway/replies";
export { type Gateway, isGraphQLPath, listenAsGateway } from "./gateway/serve";
export type { SubgraphFetch } from "./gateway/transport/subgraph-call";
export {
  argumentsOfEach,
  linksOf,
  readSupergraph,
  type SupergraphDocument,
} from "./gateway/supergraph-document";
