import type { Agent } from "node:http";
import type { FederationSubschemaConfig } from "@graphql-tools/federation";
import {
  type DocumentNode,
  type ExecutionResult,
  type FormattedExecutionResult,
  getOperationAST,
  Kind,
  print,
  valueFromASTUntyped,
} from "graphql";
import type { GatewayConfig } from "../config";
import type { ErrorLedger } from "./error-ledger";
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
    const type = getOperationAST(document, operationName)?.operation;
    const query = print(document);
    const call: SubgraphCall = {
      ...target,
      headers: { ...headersToForward(source, config.forwardHeaders), ...connection.headers },
      timeoutMs: connection.timeoutMs,
      payload: { query, operationName, variables },
      signal: source.signal,
    };
    if (type === "subscription") {
      return subscribe(call, source.connectionParams, (event) => ledger.admit(event));
    }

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
    noteMissingEntities(subgraph, document, variables, result, ledger);
    return ledger.admit(result);
  }
  return execute as Executor;
}

function noteMissingEntities(
  subgraph: string,
  document: DocumentNode,
  variables: Record<string, unknown>,
  { data }: ExecutionResult,
  ledger: ErrorLedger,
): void {
  for (const field of getOperationAST(document)?.selectionSet.selections ?? []) {
    if (field.kind !== Kind.FIELD || field.name.value !== "_entities") continue;
    const entities = data?.[(field.alias ?? field.name).value];
    if (!Array.isArray(entities) || !entities.includes(null)) continue;
    const asked = valueFromASTUntyped(field.arguments![0]!.value, variables) as {
      __typename: string;
    }[];
    for (const [index, { __typename }] of asked.entries()) {
      if (entities[index] === null) ledger.noteMissing(subgraph, __typename);
    }
  }
}

/** The engine goes on to merge other subgraphs' fields into the objects that it was given. */
function snapshot(value: object): Record<string, unknown> {
  return JSON.parse(JSON.stringify(value)) as Record<string, unknown>;
}
