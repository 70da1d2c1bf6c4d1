import { EventEmitter, on } from "node:events";
import { Redis, type RedisOptions } from "ioredis";
import type { PubSub } from "type-graphql";

export interface Events extends PubSub {
  /** Without Redis, subscribers miss events but everything else works. */
  health(): Promise<"healthy" | "degraded">;
  close(): Promise<void>;
}

/** Events for subscriptions. They reach other replicas only if REDIS_URL is set. */
export function createEvents(channel: string): Events {
  const local = createLocalPubSub();
  const url = process.env.REDIS_URL;
  if (!url) return { ...local, health: async () => "healthy", close: async () => {} };

  const warn = (error: Error): void => console.warn(`Redis: ${error.message}`);
  const client = (options: RedisOptions): Redis =>
    new Redis(url, { lazyConnect: true, ...options }).on("error", warn);
  const publisher = client({ commandTimeout: 1_000 });
  // It waits for Redis for as long as it takes, and subscribes again after each outage.
  const subscriber = client({ maxRetriesPerRequest: null });
  let listening: Promise<unknown> | undefined;

  subscriber.on("message", (_channel, message) => {
    try {
      const { topic, payload } = JSON.parse(message) as { topic: string; payload: unknown };
      local.publish(topic, payload);
    } catch (error) {
      warn(error as Error);
    }
  });

  return {
    publish(topic, payload) {
      publisher.publish(channel, JSON.stringify({ topic, payload })).catch(warn);
    },
    subscribe(topic) {
      listening ??= subscriber.subscribe(channel).catch(warn);
      return local.subscribe(topic);
    },
    health: () =>
      publisher.ping().then(
        () => "healthy",
        () => "degraded",
      ),
    async close() {
      // QUIT is queued behind pending events, so those are still published.
      if (publisher.status === "ready") await publisher.quit().catch(warn);
      publisher.disconnect();
      subscriber.disconnect();
    },
  };
}

/**
 * Publishing never fails or waits, whatever a subscriber does. No limit is needed here: the server
 * reads each event at once, and ends a subscription whose client falls too far behind.
 */
function createLocalPubSub(): PubSub {
  const emitter = new EventEmitter().setMaxListeners(0);
  // The prefix keeps a topic apart from the emitter's own events, such as "error".
  return {
    publish: (topic, payload) => void emitter.emit(`topic ${topic}`, payload),
    subscribe(topic) {
      const events = on(emitter, `topic ${topic}`);
      // Not a generator: one that waits for an event cannot be ended until the event comes.
      const payloads: AsyncIterableIterator<unknown> = {
        next: () =>
          events.next().then((it) => (it.done ? it : { done: false, value: it.value[0] })),
        return: () => events.return!(),
        [Symbol.asyncIterator]: () => payloads,
      };
      return payloads;
    },
  };
}
