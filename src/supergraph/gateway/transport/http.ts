import { type ClientRequest, request as httpRequest, type IncomingHttpHeaders } from "node:http";
import { request as httpsRequest } from "node:https";
import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import { isRecord } from "../../../common/instances";
import type { Budget } from "../../../server/internal";
import { fromSubgraph, subgraphFailure, timedOut, unreachable } from "../errors";
import type { SubgraphCall } from "./subgraph-call";

export type SubgraphReply =
  | { readonly result: FormattedExecutionResult; readonly headers: IncomingHttpHeaders }
  | { readonly failure: GraphQLFormattedError };

/**
 * Posts an operation. It rejects only if the response exceeds the budget. Redirects are not
 * followed, since that would send the gateway secret to another URL.
 */
export function post(
  call: SubgraphCall,
  body: string,
  { canRetry, budget }: { canRetry: boolean; budget: Budget },
): Promise<SubgraphReply> {
  const { subgraph, url, agent, timeoutMs, signal } = call;
  const open = url.protocol === "https:" ? httpsRequest : httpRequest;
  const headers = {
    ...call.headers,
    accept: "application/graphql-response+json, application/json",
    "content-type": "application/json",
  };
  let request: ClientRequest | undefined;
  let timer: NodeJS.Timeout | undefined;
  let onAbort!: () => void;

  return new Promise<SubgraphReply>((resolve, reject) => {
    let hasFailed = false;
    const fail = (failure: GraphQLFormattedError): void => {
      hasFailed = true;
      resolve({ failure });
      request?.destroy();
    };

    function send(): void {
      let isAnswered = false;
      request = open(url, { method: "POST", agent, headers }, (response) => {
        isAnswered = true;
        const chunks: Buffer[] = [];
        response.on("error", (error) => fail(unreachable(subgraph, error)));
        response.on("data", (chunk: Buffer) => {
          try {
            budget.spend(0, chunk.length);
            chunks.push(chunk);
          } catch (stop) {
            reject(stop);
            response.destroy();
          }
        });
        response.on("end", () => {
          const result = toResult(subgraph, Buffer.concat(chunks.splice(0)).toString());
          const what = `answered with HTTP status ${response.statusCode} and no GraphQL result`;
          if (result) resolve({ result, headers: response.headers });
          else resolve({ failure: subgraphFailure(subgraph, "SUBGRAPH_BAD_RESPONSE", what) });
        });
      });
      request.on("error", (error: NodeJS.ErrnoException) => {
        // The subgraph may close a keep-alive connection just as the request is sent.
        const isStale = request!.reusedSocket && !isAnswered && error.code === "ECONNRESET";
        if (isStale && canRetry && !hasFailed) send();
        else fail(unreachable(subgraph, error));
      });
      // With a string body Node would write the headers as UTF-8 too, though it read them as Latin-1.
      request.end(Buffer.from(body));
    }

    onAbort = () => fail(unreachable(subgraph, undefined));
    if (signal.aborted) return onAbort();
    signal.addEventListener("abort", onAbort);
    timer = setTimeout(() => fail(timedOut(subgraph, timeoutMs)), timeoutMs);
    try {
      send();
    } catch (error) {
      fail(unreachable(subgraph, error));
    }
  }).finally(() => {
    clearTimeout(timer);
    signal.removeEventListener("abort", onAbort);
  });
}

function toResult(subgraph: string, body: string): FormattedExecutionResult | undefined {
  try {
    // Some servers begin with a byte order mark.
    return readResult(subgraph, JSON.parse(body.charCodeAt(0) === 0xfeff ? body.slice(1) : body));
  } catch {
    return undefined;
  }
}

/** A subgraph's response or event, if it is a GraphQL result. */
export function readResult(subgraph: string, value: unknown): FormattedExecutionResult | undefined {
  if (!isRecord(value)) return undefined;
  const data = isRecord(value.data) ? value.data : null;
  if (!Array.isArray(value.errors) || value.errors.length === 0) return data ? { data } : undefined;
  return { data, errors: value.errors.map((error) => fromSubgraph(subgraph, error)) };
}
