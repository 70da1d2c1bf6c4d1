import type { Agent, IncomingHttpHeaders } from "node:http";
import type { FormattedExecutionResult } from "graphql";

/** One operation for one subgraph, whichever transport carries it. */
export interface SubgraphCall {
  readonly subgraph: string;
  readonly url: URL;
  readonly agent: Agent;
  readonly headers: IncomingHttpHeaders;
  readonly timeoutMs: number;
  readonly payload: {
    readonly query: string;
    readonly operationName?: string;
    readonly variables?: Record<string, unknown>;
  };
  /** Aborts when the client leaves. */
  readonly signal: AbortSignal;
}

/** A request that the gateway made to a subgraph, and what came of it. */
export interface SubgraphFetch {
  readonly subgraph: string;
  readonly query: string;
  readonly variables: Readonly<Record<string, unknown>>;
  /** Milliseconds from the start of the client's operation. */
  readonly startMs: number;
  readonly durationMs: number;
  /** The subgraph's answer, or the gateway's error for the lack of one. */
  readonly result: FormattedExecutionResult;
}
