import type { Agent } from "node:http";
import type { FederationSubschemaConfig } from "@graphql-tools/federation";
import { type FormattedExecutionResult, getOperationAST, print } from "graphql";
import type { GatewayConfig } from "../config";
import { checkLengths, entityLists, missingTypes } from "./entity-lists";
import { headersToForward, returnHeaders } from "../headers";
import { post } from "../http-transport";
import type { OperationContext } from "../operation-context";
import { subscribe } from "../socket-transport";
import type { SubgraphCall } from "../subgraph-call";

type Executor = FederationSubschemaConfig["executor"];

/** What the engine calls to send a part of an operation to one subgraph. */
export function createSubgraphExecutor(
  target: { readonly subgraph: string; readonly url: URL; readonly agent: Agent },
  config: GatewayConfig,
): Executor {
  const { subgraph } = target;
  const connection = config.connectionTo(subgraph);

  async function execute(request: Parameters<Executor>[0]) {
    const { document, operationName, variables = {} } = request;
    const { source, startedAt, onFetch, ledger } = request.context as OperationContext;
    const kind = getOperationAST(document, operationName)?.operation;
    const query = print(document);
    const call: SubgraphCall = {
      ...target,
      headers: { ...headersToForward(source, config.forwardHeaders), ...connection.headers },
      timeoutMs: connection.timeoutMs,
      payload: { query, operationName, variables },
      signal: source.signal,
    };
    if (kind === "subscription") {
      return subscribe(call, source.connectionParams, (event) => ledger.admit(event));
    }

    const start = performance.now();
    const { headers, ...reply } = await post(call, kind === "query");
    const lists = entityLists(document, variables, reply.result);
    const failure = reply.failure ?? checkLengths(subgraph, lists);
    const result = failure ? { errors: [failure] } : reply.result;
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
    for (const type of missingTypes(lists)) ledger.noteMissing(subgraph, type);
    return ledger.admit(result);
  }
  return execute as Executor;
}

/** The engine goes on to merge other subgraphs' fields into the objects that it was given. */
function snapshot(value: object): Record<string, unknown> {
  return JSON.parse(JSON.stringify(value)) as Record<string, unknown>;
}
