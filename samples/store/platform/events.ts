import { Redis, type RedisOptions } from "ioredis";
import { createPubSub, type PubSub, type TopicArguments } from "subgraft/typed";

interface Connection {
  /** Without Redis, subscribers miss events but everything else works. */
  health(): Promise<"healthy" | "degraded">;
  close(): Promise<void>;
}

/** Events for subscriptions. They reach other replicas only if REDIS_URL is set. */
export function createEvents<Topics extends Record<keyof Topics, TopicArguments>>(
  channel: string,
): PubSub<Topics> & Connection {
  const url = process.env.REDIS_URL;
  if (!url)
    return { ...createPubSub<Topics>(), health: async () => "healthy", close: async () => {} };

  const warn = (error: unknown): void => console.warn(`Redis: ${(error as Error).message}`);
  const client = (options: RedisOptions): Redis =>
    new Redis(url, { lazyConnect: true, ...options }).on("error", warn);
  const publisher = client({ commandTimeout: 1_000 });
  // It waits for Redis for as long as it takes, and subscribes again after each outage.
  const subscriber = client({ maxRetriesPerRequest: null });

  const pubSub = createPubSub<Topics>({
    broker: {
      publish: (message) => publisher.publish(channel, message),
      subscribe(receive) {
        subscriber.removeAllListeners("message").on("message", (_, message) => receive(message));
        return subscriber.subscribe(channel);
      },
    },
    onError: warn,
  });

  return {
    ...pubSub,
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
