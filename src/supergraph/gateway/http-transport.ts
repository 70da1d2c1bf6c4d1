import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { text } from "node:stream/consumers";
import { type ExecutionResult, GraphQLError } from "graphql";
import { isRecord } from "../../common/option-checks";
import { fromSubgraph, subgraphFailure, timedOut, unreachable } from "./errors";
import type { SubgraphCall } from "./subgraph-call";

export interface SubgraphReply {
  readonly result: ExecutionResult;
  readonly headers: IncomingHttpHeaders;
  /** Why there was no GraphQL answer. `result` holds it too. */
  readonly failure?: GraphQLError;
}

/** Posts an operation, and never rejects. Redirects are not followed: they would take the secret. */
export async function post(call: SubgraphCall, mayRepeat: boolean): Promise<SubgraphReply> {
  const { subgraph, timeoutMs } = call;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  if (call.signal.aborted) abort();
  call.signal.addEventListener("abort", abort);
  try {
    const response = await send(call, controller.signal, mayRepeat);
    return {
      result: toResult(subgraph, response, await text(response)),
      headers: response.headers,
    };
  } catch (error) {
    const late = controller.signal.aborted && !call.signal.aborted;
    const failure =
      error instanceof GraphQLError
        ? error
        : late
          ? timedOut(subgraph, timeoutMs)
          : unreachable(subgraph, error);
    return { result: { errors: [failure] }, headers: {}, failure };
  } finally {
    clearTimeout(timer);
    call.signal.removeEventListener("abort", abort);
  }
}

function send(
  call: SubgraphCall,
  signal: AbortSignal,
  mayRepeat: boolean,
): Promise<IncomingMessage> {
  const { url, agent } = call;
  const body = JSON.stringify(call.payload);
  const headers = {
    ...call.headers,
    accept: "application/graphql-response+json, application/json",
    "content-type": "application/json",
  };
  return new Promise((resolve, reject) => {
    const open = url.protocol === "https:" ? httpsRequest : httpRequest;
    let answered = false;
    const request = open(url, { method: "POST", agent, headers, signal }, (response) => {
      answered = true;
      resolve(response);
    });
    request.on("error", (error: NodeJS.ErrnoException) => {
      // The subgraph may close a kept connection just as the request sets out on it.
      const stale = request.reusedSocket && !answered && error.code === "ECONNRESET";
      if (stale && mayRepeat) resolve(send(call, signal, mayRepeat));
      else reject(error);
    });
    // With a string body Node would write the headers as UTF-8 too, though it read them as Latin-1.
    request.end(Buffer.from(body));
  });
}

function toResult(
  subgraph: string,
  { statusCode }: IncomingMessage,
  body: string,
): ExecutionResult {
  const { data, errors } = parseObject(body);
  const listed = Array.isArray(errors) && errors.length > 0;
  if (!isRecord(data) && !listed) {
    const what = `answered with HTTP status ${statusCode} and no GraphQL result`;
    throw subgraphFailure(subgraph, "SUBGRAPH_BAD_RESPONSE", what);
  }
  return {
    data: isRecord(data) ? data : null,
    errors: listed ? errors.map((error) => fromSubgraph(subgraph, error)) : undefined,
  };
}

function parseObject(body: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(body);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}
