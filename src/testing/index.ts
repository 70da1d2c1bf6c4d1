export type { TestClient, TestResult, TestSubscription } from "./client-types";
export type { MockedSubgraph, Mocks } from "./mocks/mock-subgraph";
export { testSubgraph, type TestSubgraph, type TestSubgraphOptions } from "./test-subgraph";
export type { SupergraphMember } from "./members";
export { testSupergraph, type TestSupergraph, type TestSupergraphOptions } from "./test-supergraph";
export type { SubgraphFetch } from "../supergraph/internal";
