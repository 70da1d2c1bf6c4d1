import type { GraphQLRequestContext, GraphQLRequestExecutionListener } from "@apollo/server";
import type { ExecutionResult } from "graphql";
import type { JsonOperation } from "./json-operation";

/** What our plugins and executor share of a request inside Apollo's pipeline. */
export interface RequestState {
  readonly operation: JsonOperation;
  /** Each plugin's `executionDidStart`, at the plugin's index. */
  readonly executionStarts: (() => Promise<GraphQLRequestExecutionListener<object> | void>)[];
  /** Undefined until the operation is executed. */
  result?: Promise<ExecutionResult>;
  cachePolicy?: GraphQLRequestContext<object>["overallCachePolicy"];
}

/**
 * The state comes in on the request, and stays on `metrics`, the one object that Apollo passes to
 * every hook and to the executor. A WeakMap would keep each request's garbage alive for longer.
 */
export const stateKey = Symbol("request");
type Holder = { [stateKey]?: RequestState };

export function stateOf({ metrics, request }: { metrics: object; request: object }): RequestState {
  return ((metrics as Holder)[stateKey] ??= (request as Holder)[stateKey]!);
}
