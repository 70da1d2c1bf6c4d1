import type { GraphQLSchema } from "graphql";
import type { SourceLocation } from "../common/call-site";

/** A built subgraph: what `buildSubgraph` returns, and what servers and test kits take. */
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
}
