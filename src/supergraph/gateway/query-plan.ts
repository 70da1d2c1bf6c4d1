/** The fetches that answer an operation, as plain data. An empty sequence fetches nothing. */
export type QueryPlan = PlannedGroup | PlannedFetch;

export interface PlannedGroup {
  readonly kind: "sequence" | "parallel";
  readonly nodes: readonly QueryPlan[];
}

export interface PlannedFetch {
  readonly kind: "fetch";
  readonly subgraph: string;
  /** The places in the response that it fills, such as `products.reviews`. The root is `""`. */
  readonly paths: readonly string[];
  readonly query: string;
}
