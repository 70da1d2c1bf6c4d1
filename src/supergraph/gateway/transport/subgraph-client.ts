import type { Agent } from "node:http";
import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import { tracerOf } from "../../../common/tracing";
import { isHttpUrl } from "../../../common/urls";
import type { Budget } from "../../../server/internal";
import type { TransportConfig, GatewayConfig } from "../config";
import { subgraphFailure } from "../errors";
import { headersToForward, returnHeaders } from "../headers";
import type { OperationContext } from "../operation-context";
import type { SubgraphEntry } from "../supergraph-document";
import { post } from "./http";
import type { SubgraphCall, SubgraphRequest } from "./subgraph-call";
import { subscribe } from "./websocket";

/** Sends the parts of clients' operations to one subgraph, with the headers that are forwarded. */
export class SubgraphClient {
  private readonly subgraph: string;
  private readonly url: URL;
  private readonly agent: Agent;
  private readonly connection: TransportConfig;

  constructor(
    { name, url }: SubgraphEntry,
    private readonly config: GatewayConfig,
    agentFor: (url: URL) => Agent,
  ) {
    if (!isHttpUrl(url)) {
      throw new TypeError(
        `The subgraph "${name}" has the URL "${url}", which the gateway cannot call. ` +
          "Compose it with one that starts with http:// or https://.",
      );
    }
    this.subgraph = name;
    this.url = new URL(url);
    this.agent = agentFor(this.url);
    this.connection = config.connectionTo(name);
  }

  send(
    request: SubgraphRequest,
    context: OperationContext,
    budget: Budget,
  ): Promise<FormattedExecutionResult> {
    const fetch = (traceHeaders?: Record<string, string>): Promise<FormattedExecutionResult> =>
      this.fetch(request, context, budget, traceHeaders);
    return tracerOf(context)?.traceFetch(this.subgraph, fetch) ?? fetch();
  }

  subscribe(
    payload: SubscribePayload,
    context: OperationContext,
  ): AsyncIterableIterator<FormattedExecutionResult> {
    const call = this.call(context, tracerOf(context)?.headers());
    return subscribe(call, payload, context.source.connectionParams);
  }

  private async fetch(
    request: SubgraphRequest,
    context: OperationContext,
    budget: Budget,
    traceHeaders: Record<string, string> | undefined,
  ): Promise<FormattedExecutionResult> {
    const { subgraph, url, config } = this;
    const { operation, operationName, query, variables } = request;
    const { source, startedAt, onFetch } = context;
    const body = `${JSON.stringify({ query, operationName }).slice(0, -1)},"variables":${variables}}`;
    const start = onFetch ? performance.now() : 0;
    const reply = await post(this.call(context, traceHeaders), body, {
      canRetry: operation === "query",
      budget,
    });

    const failure = "failure" in reply ? reply.failure : checkEntities(request, reply.result);
    const result = failure || "failure" in reply ? { errors: [failure!] } : reply.result;
    if (failure && !source.signal.aborted) {
      config.logger.error(`${failure.message} Its URL is ${url.origin}${url.pathname}.`);
    }
    if ("headers" in reply) returnHeaders(reply.headers, source.res, config.returnHeaders);
    onFetch?.({
      subgraph,
      query,
      variables: JSON.parse(variables) as Record<string, unknown>,
      startMs: start - startedAt,
      durationMs: performance.now() - start,
      // A copy, because errors are about to be written into the data.
      result: JSON.parse(JSON.stringify(result)) as FormattedExecutionResult,
    });
    return result;
  }

  private call({ source }: OperationContext, traceHeaders?: Record<string, string>): SubgraphCall {
    const { subgraph, url, agent, connection } = this;
    const forwarded = headersToForward(source, this.config.forwardHeaders);
    const headers = { ...forwarded, ...traceHeaders, ...connection.headers };
    const { signal } = source;
    return { subgraph, url, agent, headers, timeoutMs: connection.timeoutMs, signal };
  }
}

/** Entries are matched by position, so another length would give entities the wrong data. */
function checkEntities(
  { subgraph, entityCount }: SubgraphRequest,
  { data, errors }: FormattedExecutionResult,
): GraphQLFormattedError | undefined {
  const list = data?._entities;
  if (entityCount === undefined || !data || (list === null && errors)) return undefined;
  if (Array.isArray(list) && list.length === entityCount) return undefined;
  const given = Array.isArray(list) ? `a list of ${list.length}` : "no list";
  const what = `answered ${entityCount} representations with ${given}`;
  return subgraphFailure(subgraph, "SUBGRAPH_BAD_RESPONSE", what);
}
