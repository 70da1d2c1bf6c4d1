import { setTimeout as sleep } from "node:timers/promises";
import { type FormattedExecutionResult, GraphQLError, type GraphQLFormattedError } from "graphql";
import {
  type Client,
  CloseCode,
  createClient,
  MessageType,
  type SubscribePayload,
  TerminatedCloseEvent,
} from "graphql-ws";
import { WebSocket } from "ws";
import { isRecord } from "../../../common/instances";
import { Budget } from "../../../server/internal";
import { fromSubgraph, subgraphFailure, timedOut, unreachable } from "../errors";
import { post, readResult } from "./http";
import type { SubgraphCall } from "./subgraph-call";

type ConnectionParams = Readonly<Record<string, unknown>> | undefined;

const end = { done: true, value: undefined } as const;
const normalClosure = 1000;
const goingAway = 1001;
/** How many events may wait for a slow client before the subgraph's socket is paused. */
const maxQueuedEvents = 1000;
/** How a server closes a socket when its `context` or `onConnect` throws or refuses. */
const refusals = [CloseCode.Unauthorized, CloseCode.Forbidden, CloseCode.InternalServerError];
const unspecificReason = /^(|Unauthorized|Forbidden|Internal server error)$/;

/**
 * Subscribes over graphql-ws, on a socket of its own, because a socket carries one client's
 * credentials. The socket closes when the stream ends or is returned.
 */
export function subscribe(
  call: SubgraphCall,
  payload: SubscribePayload,
  connectionParams: ConnectionParams,
): AsyncIterableIterator<FormattedExecutionResult> {
  const { subgraph, signal } = call;
  const { client, onEventRead, resume } = connect(call, connectionParams);
  const results = client.iterate(payload);
  const close = async (): Promise<typeof end> => {
    signal.removeEventListener("abort", close);
    // The closing handshake has to be read.
    resume();
    await results.return?.();
    return end;
  };
  if (signal.aborted) void close();
  else signal.addEventListener("abort", close);

  return {
    async next() {
      const step = await results.next().catch(async (reason: unknown) => {
        const { message, extensions } =
          (await findRefusal(call, reason)) ?? toFailure(call, reason);
        throw new GraphQLError(message, { extensions });
      });
      if (step.done) return end;
      onEventRead();
      const what = "sent an event that is not a GraphQL result";
      const value = readResult(subgraph, step.value);
      return {
        value: value ?? { errors: [subgraphFailure(subgraph, "SUBGRAPH_BAD_RESPONSE", what)] },
      };
    },
    return: close,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function connect(
  { url, agent, headers, timeoutMs }: SubgraphCall,
  connectionParams: ConnectionParams,
): { client: Client; onEventRead: () => void; resume: () => void } {
  let socket: WebSocket | undefined;
  let waiting = 0;
  let pongDeadline: NodeJS.Timeout | undefined;
  const client = createClient({
    url: url.href.replace(/^http/, "ws"),
    webSocketImpl: class extends WebSocket {
      constructor(address: string, protocol: string) {
        super(address, protocol, { agent, headers, handshakeTimeout: timeoutMs });
      }
    },
    connectionParams,
    connectionAckWaitTimeout: timeoutMs,
    keepAlive: timeoutMs,
    // Reconnect when a replica shuts down cleanly. A rejection or a crash is reported instead.
    retryAttempts: 4,
    retryWait: (retries) => sleep(100 * 3 ** retries, undefined, { ref: false }),
    shouldRetry: (event) => socket !== undefined && (!isClose(event) || event.code === goingAway),
    on: {
      connected: (opened) => void (socket = opened as WebSocket),
      message({ type }) {
        clearTimeout(pongDeadline);
        if (type === MessageType.Next && ++waiting >= maxQueuedEvents) socket?.pause();
      },
      ping(received) {
        if (received || socket?.isPaused) return;
        pongDeadline = setTimeout(() => {
          client.terminate();
          socket?.terminate();
        }, timeoutMs);
      },
      closed(event) {
        clearTimeout(pongDeadline);
        // graphql-ws would otherwise reconnect in an endless loop.
        if (isClose(event) && event.code === normalClosure) {
          Promise.resolve(client.dispose()).catch(() => {});
        }
      },
    },
  });
  return {
    client,
    onEventRead() {
      if (--waiting < maxQueuedEvents / 2 && socket?.isPaused) socket.resume();
    },
    resume() {
      waiting = -Infinity;
      socket?.resume();
    },
  };
}

function isClose(event: unknown): event is { code: number; reason: string } {
  return isRecord(event) && typeof event.code === "number";
}

/**
 * A close frame has no room for an error's code. So the subgraph is sent a query with the same
 * headers, and if it refuses that for the same reason, its error is the one to report.
 */
async function findRefusal(
  call: SubgraphCall,
  event: unknown,
): Promise<GraphQLFormattedError | undefined> {
  if (!isClose(event) || !refusals.includes(event.code)) return undefined;
  const body = JSON.stringify({ query: "{ __typename }" });
  const reply = await post(call, body, { canRetry: true, budget: new Budget() });
  const error = "result" in reply && !reply.result.data ? reply.result.errors?.[0] : undefined;
  const isSame = error?.message.endsWith(event.reason) || unspecificReason.test(event.reason);
  return isSame ? error : undefined;
}

/** graphql-ws fails with the subgraph's errors, a close event or an error event. */
function toFailure({ subgraph, timeoutMs }: SubgraphCall, reason: unknown): GraphQLFormattedError {
  if (Array.isArray(reason)) return fromSubgraph(subgraph, reason[0]);
  if (isClose(reason)) {
    if (
      reason.code === CloseCode.ConnectionAcknowledgementTimeout ||
      reason instanceof TerminatedCloseEvent
    ) {
      return timedOut(subgraph, timeoutMs);
    }
    if (reason.code === CloseCode.Forbidden || reason.code === CloseCode.Unauthorized) {
      const code = reason.code === CloseCode.Forbidden ? "FORBIDDEN" : "UNAUTHENTICATED";
      return fromSubgraph(subgraph, {
        message: reason.reason || "Forbidden",
        extensions: { code },
      });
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
