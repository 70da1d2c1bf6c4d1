import type { ExecutionResult, GraphQLError } from "graphql";
import { CloseCode, createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { isRecord } from "../../server/option-checks";
import { fromSubgraph, subgraphFailure, timedOut, unreachable } from "./errors";
import type { SubgraphCall } from "./subgraph-call";

const end = { done: true, value: undefined } as const;
const goingAway = 1001;

/**
 * Subscribes over graphql-ws, on a socket of its own, because a socket carries one client's
 * credentials. The socket closes when the stream ends or is returned.
 */
export function subscribe(
  call: SubgraphCall,
  connectionParams: Readonly<Record<string, unknown>> | undefined,
): AsyncIterableIterator<ExecutionResult> {
  const { subgraph, agent, headers, timeoutMs, signal } = call;
  let connected = false;
  const client = createClient({
    url: call.url.href.replace(/^http/, "ws"),
    webSocketImpl: class extends WebSocket {
      constructor(url: string, protocol: string) {
        super(url, protocol, { agent, headers, handshakeTimeout: timeoutMs });
      }
    },
    connectionParams,
    connectionAckWaitTimeout: timeoutMs,
    // A replica that stops says so, and another takes over. Any other loss is reported.
    retryAttempts: 3,
    shouldRetry: (event) => connected && (!isClose(event) || event.code === goingAway),
    on: { connected: () => void (connected = true) },
  });
  const results = client.iterate(call.payload);
  const close = async (): Promise<typeof end> => {
    signal.removeEventListener("abort", close);
    await results.return?.();
    return end;
  };
  if (signal.aborted) void close();
  else signal.addEventListener("abort", close);

  return {
    async next() {
      const step = await results.next().catch((reason: unknown) => {
        throw toFailure(call, reason);
      });
      if (step.done) return end;
      const { data, errors } = step.value;
      return { value: { data, errors: errors?.map((error) => fromSubgraph(subgraph, error)) } };
    },
    return: close,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function isClose(event: unknown): event is { code: number; reason: string } {
  return isRecord(event) && typeof event.code === "number";
}

/** graphql-ws fails with the subgraph's errors, a close event or an error event. */
function toFailure({ subgraph, timeoutMs }: SubgraphCall, reason: unknown): GraphQLError {
  if (Array.isArray(reason)) return fromSubgraph(subgraph, reason[0]);
  if (isClose(reason)) {
    if (reason.code === CloseCode.ConnectionAcknowledgementTimeout) {
      return timedOut(subgraph, timeoutMs);
    }
    if (reason.code === CloseCode.Forbidden || reason.code === CloseCode.Unauthorized) {
      const extensions = { code: "FORBIDDEN" };
      return fromSubgraph(subgraph, { message: reason.reason || "Forbidden", extensions });
    }
    const what = `closed the subscription's WebSocket (code ${reason.code})`;
    return subgraphFailure(subgraph, "SUBGRAPH_UNAVAILABLE", what);
  }
  const { message = "", error } = reason as { message?: string; error?: unknown };
  if (message.includes("handshake has timed out")) return timedOut(subgraph, timeoutMs);
  const status = /^Unexpected server response: (\d+)/.exec(message)?.[1];
  if (status === undefined) return unreachable(subgraph, error);
  const what = `refused a graphql-ws WebSocket with HTTP status ${status}`;
  return subgraphFailure(subgraph, "SUBGRAPH_BAD_RESPONSE", what);
}
