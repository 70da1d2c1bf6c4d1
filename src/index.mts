// The ESM entry point shares all state with the CommonJS one. It differs in one thing: builds use
// type-graphql's ESM copy, whose error classes and scalars are the ones that the program imports.
import * as typeGraphql from "type-graphql";
import { buildSubgraphWith } from "./schema/build-subgraph.js";
import type { BuildSubgraphOptions, BuiltSubgraph } from "./index.js";

export * from "./index.js";

/**
 * Builds a subgraph from resolver classes, entity classes and descriptors.
 * Rejects with a `SubgraphBuildError` that lists every mistake.
 */
export function buildSubgraph<Context = unknown>(
  options: BuildSubgraphOptions<Context>,
): Promise<BuiltSubgraph> {
  return buildSubgraphWith(typeGraphql, options);
}
