import { setMaxListeners } from "node:events";
import type { ContextSource } from "../../server/internal";
import type { SubgraphFetch } from "./transport/subgraph-call";

export type FetchListener = (fetch: SubgraphFetch) => void;

/** The context of a client's operation. */
export interface OperationContext {
  readonly source: ContextSource;
  /** By `performance.now()`. */
  readonly startedAt: number;
  /** Present if the test kit or the dev page listens for fetches. */
  readonly onFetch: FetchListener | undefined;
}

export function startOperation(
  source: ContextSource,
  onFetch: FetchListener | undefined,
): OperationContext {
  // Each fetch in flight listens for the client's leaving.
  setMaxListeners(0, source.signal);
  return { source, startedAt: performance.now(), onFetch };
}
