export { composeSupergraph, type Supergraph } from "./composition/compose";
export type { SubgraphSource } from "./composition/sources";
export {
  CompositionError,
  type CompositionHint,
  type CompositionPlace,
  type CompositionProblem,
} from "./composition/problems";
export type { GatewayOptions, SubgraphConnectionOptions } from "./gateway/options";
export { type Gateway, serveGateway } from "./gateway/serve";
