import type { Agent } from "node:http";
import type { FederationSubschemaConfig } from "@graphql-tools/federation";
import { type FormattedExecutionResult, getOperationAST, print } from "graphql";
import type { ContextSource } from "../../server/options";
import type { GatewayConfig } from "./config";
import { headersToForward, returnHeaders } from "./headers";
import { post } from "./http-transport";
import { subscribe } from "./socket-transport";
import type { SubgraphCall, SubgraphFetch } from "./subgraph-call";

type Executor = FederationSubschemaConfig["executor"];

/** The context of a client's operation. */
export interface OperationContext {
  readonly source: ContextSource;
  /** By `performance.now()`. */
  readonly startedAt: number;
  /** Present if someone wants to know of the fetches. */
  readonly onFetch: ((fetch: SubgraphFetch) => void) | undefined;
}

/** What the engine calls to send a part of an operation to one subgraph. */
export function createSubgraphExecutor(
  target: { readonly subgraph: string; readonly url: URL; readonly agent: Agent },
  config: GatewayConfig,
): Executor {
  const { subgraph } = target;
  const connection = config.connectionTo(subgraph);

  async function execute(request: Parameters<Executor>[0]) {
    const { document, operationName, variables = {} } = request;
    const { source, startedAt, onFetch } = request.context as OperationContext;
    const type = getOperationAST(document, operationName)?.operation;
    const query = print(document);
    const call: SubgraphCall = {
      ...target,
      headers: { ...headersToForward(source, config.forwardHeaders), ...connection.headers },
      timeoutMs: connection.timeoutMs,
      payload: { query, operationName, variables },
      signal: source.signal,
    };
    if (type === "subscription") return subscribe(call, source.connectionParams);

    const start = performance.now();
    const { result, headers, failure } = await post(call, type === "query");
    if (failure && !call.signal.aborted) {
      config.logger.error(`${failure.message} Its URL is ${call.url.origin}${call.url.pathname}.`);
    }
    returnHeaders(headers, source.res, config.returnHeaders);
    onFetch?.({
      subgraph,
      query,
      variables: snapshot(variables),
      startMs: start - startedAt,
      durationMs: performance.now() - start,
      result: snapshot(result) as FormattedExecutionResult,
    });
    return result;
  }
  return execute as Executor;
}

/** The engine goes on to merge other subgraphs' fields into the objects that it was given. */
function snapshot(value: object): Record<string, unknown> {
  return JSON.parse(JSON.stringify(value)) as Record<string, unknown>;
}
