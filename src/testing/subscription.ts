import type { Agent } from "node:http";
import { setImmediate } from "node:timers/promises";
import type { FormattedExecutionResult } from "graphql";
import { CloseCode, createClient, type SubscribePayload } from "graphql-ws";
import { WebSocket } from "ws";
import type { GraphQLResult, SubscribeOptions, TestSubscription } from "./client-types";
import { withoutStackTraces } from "./results";
import type { SubscriptionWatcher } from "./subscription-watcher";

export interface SocketRequest extends Pick<SubscribeOptions, "headers" | "connectionParams"> {
  readonly url: string;
  readonly agent: Agent;
  readonly payload: SubscribePayload;
}

type Step = IteratorResult<FormattedExecutionResult>;

export async function openSubscription<Data>(
  { url, agent, headers, connectionParams, payload }: SocketRequest,
  watch: SubscriptionWatcher,
): Promise<TestSubscription<Data>> {
  const client = createClient({
    url: url.replace(/^http/, "ws"),
    webSocketImpl: class extends WebSocket {
      constructor(address: string, protocol: string) {
        super(address, protocol, { agent, headers });
      }
    },
    connectionParams,
    retryAttempts: 0,
  });
  let results!: AsyncIterator<FormattedExecutionResult>;
  const read = (): Promise<Step> => results.next().catch(toLastStep);
  let first: Promise<Step> | undefined;
  const source = await watch.open(() => {
    results = client.iterate(payload) as typeof results;
    return (first = read());
  });
  // Some sources start to listen a few promises after they are first read.
  await setImmediate();

  async function take(count: number): Promise<GraphQLResult<Data>[]> {
    const taken: GraphQLResult<Data>[] = [];
    while (taken.length < count) {
      const step = first ?? read();
      first = undefined;
      const { done, value } = await step;
      if (done) break;
      taken.push(withoutStackTraces(value));
    }
    return taken;
  }

  async function close(): Promise<void> {
    await results.return?.();
    await source?.released;
  }

  return {
    take,
    close,
    async *[Symbol.asyncIterator]() {
      try {
        for (let [next] = await take(1); next; [next] = await take(1)) yield next;
      } finally {
        await close();
      }
    },
  };
}

/** graphql-ws fails with the server's errors, a close event or an error event. */
function toLastStep(failure: unknown): Step {
  if (Array.isArray(failure)) return { value: { errors: failure } };
  const { code, reason, message } = failure as { code?: number; reason?: string; message?: string };
  // The server has stopped, at the end of a test.
  if (code === 1001) return { done: true, value: undefined };
  const error =
    code === CloseCode.Forbidden
      ? { message: reason!, extensions: { code: "FORBIDDEN" } }
      : { message: `The WebSocket failed: ${message ?? `${code} ${reason}`}` };
  return { value: { errors: [error] } };
}
