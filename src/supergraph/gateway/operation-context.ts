import { setMaxListeners } from "node:events";
import type { ContextSource } from "../../server/internal";
import { ErrorLedger } from "./engine/error-ledger";
import type { SubgraphFetch } from "./subgraph-call";

export type FetchListener = (fetch: SubgraphFetch) => void;

/** The context of a client's operation. */
export interface OperationContext {
  readonly source: ContextSource;
  /** By `performance.now()`. */
  readonly startedAt: number;
  /** Present if someone wants to know of the fetches. */
  readonly onFetch: FetchListener | undefined;
  readonly ledger: ErrorLedger;
  /** Whether each `@override` label that the operation has met is on. */
  readonly labels: Map<string, boolean>;
}

export function startOperation(
  source: ContextSource,
  onFetch: FetchListener | undefined,
): OperationContext {
  // Each fetch in flight listens for the client's leaving.
  setMaxListeners(0, source.signal);
  const startedAt = performance.now();
  return { source, startedAt, onFetch, ledger: new ErrorLedger(), labels: new Map() };
}
