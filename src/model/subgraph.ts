import type { GraphQLSchema } from "graphql";
import type { SourceLocation } from "../common/call-site";
import type { SubgraphGuards } from "./guards";
import type { BuildWarning } from "./problems";

/** What servers and test kits take: the result of `buildSubgraph`, or an object like it. */
export interface Subgraph {
  /** The name that the subgraph has in the supergraph. */
  readonly name: string;
  /** An ordinary executable schema, with `_service` and, if there are entities, `_entities`. */
  readonly schema: GraphQLSchema;
  /** The text that `_service.sdl` answers and that composition reads. */
  readonly sdl: string;
  /**
   * Finds where a schema coordinate, such as `Product` or `Product.name`, was declared. A member
   * whose own place is unknown gives the place of its type.
   */
  readonly locate: (coordinate: string) => SourceLocation | undefined;
  /** Likely mistakes, which a server logs when it starts. By default there are none. */
  readonly warnings?: readonly BuildWarning[];
}

/** What `buildSubgraph` returns. */
export interface BuiltSubgraph extends Subgraph {
  /** The likely mistakes that `acceptWarnings` does not list. A server logs them when it starts. */
  readonly warnings: readonly BuildWarning[];
  /** Which guards are in force where, printed or not. Composition compares them across subgraphs. */
  readonly guards: SubgraphGuards;
}
