import type { Agent, IncomingHttpHeaders } from "node:http";
import type { FormattedExecutionResult, OperationTypeNode } from "graphql";

/** One operation for one subgraph. */
export interface SubgraphRequest {
  readonly subgraph: string;
  readonly operation: OperationTypeNode;
  readonly operationName: string | undefined;
  readonly query: string;
  /** As JSON. */
  readonly variables: string;
  /** How many representations it has, if it asks for `_entities`. */
  readonly entityCount: number | undefined;
}

/** Where a request goes, whichever transport carries it. */
export interface SubgraphCall {
  readonly subgraph: string;
  readonly url: URL;
  readonly agent: Agent;
  readonly headers: IncomingHttpHeaders;
  readonly timeoutMs: number;
  /** Aborts when the client leaves. */
  readonly signal: AbortSignal;
}

/** A request that the gateway made to a subgraph, and its result. */
export interface SubgraphFetch {
  readonly subgraph: string;
  readonly query: string;
  readonly variables: Readonly<Record<string, unknown>>;
  /** Milliseconds from the start of the client's operation. */
  readonly startMs: number;
  readonly durationMs: number;
  /** The subgraph's response, or the gateway's error if there was none. */
  readonly result: FormattedExecutionResult;
}
