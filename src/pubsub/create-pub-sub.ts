import { isRecord } from "../common/instances";
import { aFunction, assertOptions, type Expectation } from "../common/option-checks";
import { EventStream } from "./event-stream";

/** What `publish` takes after the topic. An id goes with a subscription's `topicId`. */
export type TopicArguments = [] | [payload: unknown] | [id: string | number, payload: unknown];

/** Publishes events, and subscribes to them. Pass it to `buildSubgraph` as `pubSub`. */
export interface PubSub<Topics extends Record<keyof Topics, TopicArguments>> {
  /** Never waits for a subscriber. With a broker, it throws if JSON cannot hold the payload. */
  publish<Topic extends keyof Topics & string>(topic: Topic, ...args: Topics[Topic]): void;
  /** The events that are published from now on. They wait in memory until read, or until `return()`. */
  subscribe<Topic extends keyof Topics & string>(
    topic: Topic,
    ...id: Topics[Topic] extends [infer Id, unknown] ? [id: Id] : []
  ): AsyncIterableIterator<
    Topics[Topic] extends [unknown, infer Payload] ? Payload : Topics[Topic][0]
  >;
}

/** One channel between processes, such as a Redis channel. Either method may return a promise. */
export interface PubSubBroker {
  /** Sends a message to every process that listens, this one included. */
  publish(message: string): unknown;
  /** Starts to listen. It is called for the first subscriber, and again only if it failed. */
  subscribe(receive: (message: string) => void): unknown;
}

export interface PubSubOptions {
  /** Carries events between replicas, as JSON. Default: none, so events stay in this process. */
  broker?: PubSubBroker;
  /** Gets the broker's failures, and messages that cannot be read. Default: `console.error`. */
  onError?: (error: unknown) => void;
}

/** What a broker carries. Replicas of different versions read it, so keep its shape. */
interface Message {
  readonly topic: string;
  readonly id?: unknown;
  readonly payload: unknown;
}

const expectations: Record<keyof PubSubOptions, Expectation> = {
  broker: [
    "an object with the methods publish and subscribe",
    (value) => isRecord(value) && [value.publish, value.subscribe].every(aFunction[1]),
  ],
  onError: aFunction,
};

/** How long events wait for the broker to start listening. Its `subscribe` may never settle. */
const maxHoldMs = 1000;

/** Makes a pub/sub that takes a burst of any size: `createPubSub<{ price: [number] }>()`. */
export function createPubSub<
  Topics extends Record<keyof Topics, TopicArguments> = Record<string, TopicArguments>,
>(options: PubSubOptions = {}): PubSub<Topics> {
  assertOptions(options, expectations);
  const { broker, onError = (error) => console.error("The pub/sub failed:", error) } = options;
  const streams = new Map<string, Set<EventStream<unknown>>>();
  let isListening = false;
  /** What is published while the broker starts to listen, and would pass the first subscribers by. */
  let held: string[] | undefined;

  function deliver({ topic, id, payload }: Message): void {
    for (const stream of streams.get(keyOf(topic, id)) ?? []) stream.push(payload);
  }

  function receive(text: string): void {
    try {
      deliver(JSON.parse(text) as Message);
    } catch (cause) {
      onError(new Error("The broker gave a message that createPubSub did not write.", { cause }));
    }
  }

  /** Subscribers that would never get an event are told so. */
  async function listen(to: PubSubBroker): Promise<void> {
    isListening = true;
    held ??= [];
    const timer = setTimeout(release, maxHoldMs);
    try {
      await to.subscribe(receive);
    } catch (cause) {
      isListening = false;
      const error = new Error("The pub/sub could not subscribe to its broker.", { cause });
      for (const stream of [...streams.values()].flatMap((set) => [...set])) stream.close(error);
      onError(error);
    } finally {
      clearTimeout(timer);
      release();
    }
  }

  function release(): void {
    const texts = held ?? [];
    held = undefined;
    texts.forEach(send);
  }

  function send(text: string): void {
    if (held) held.push(text);
    else new Promise((resolve) => resolve(broker!.publish(text))).catch(onError);
  }

  function publish(topic: string, ...args: unknown[]): void {
    const message = {
      topic,
      id: args.length > 1 ? textOf(args[0]) : undefined,
      payload: args.at(-1),
    };
    if (broker) send(JSON.stringify(message));
    else deliver(message);
  }

  function subscribe(topic: string, id?: unknown): EventStream<unknown> {
    const key = keyOf(topic, id);
    const subscribers = streams.get(key) ?? new Set();
    const stream = new EventStream(() => {
      subscribers.delete(stream);
      if (subscribers.size === 0) streams.delete(key);
    });
    streams.set(key, subscribers.add(stream));
    if (broker && !isListening) void listen(broker);
    return stream;
  }

  return { publish, subscribe } as PubSub<Topics>;
}

/** An `ID` argument is a string, where the row that is published may have a number. */
function textOf(id: unknown): string | undefined {
  if (id == null) return undefined;
  if (["string", "number", "bigint"].includes(typeof id)) return String(id);
  throw new TypeError(`A topic's id must be a string or a number, but its type is ${typeof id}.`);
}

function keyOf(topic: string, id: unknown): string {
  return JSON.stringify([topic, textOf(id)]);
}
