import { Repeater } from "@graphql-yoga/subscription";
import type { Member } from "../model/declarations";
import type { Resolve, SubscriptionSource } from "../model/user-resolvers";
import { withValues } from "./calls";
import { sharedMiddlewares, type ResolverConfig } from "./settings";
import { prepareParameter, type ParameterScope } from "./parameters";

/** The event stream of a `@Subscription`, from its own `subscribe` or from topics. */
export function prepareStream(
  field: Member,
  source: SubscriptionSource,
  { pubSub }: ResolverConfig,
): Resolve {
  return (root, args, context, info) => {
    const data = { source: root, args, context, info };
    if (source.subscribe) return source.subscribe(data);

    const topics = [
      typeof source.topics === "function" ? source.topics(data) : source.topics,
    ].flat() as string[];
    if (topics.length === 0) throw new Error(`${field.origin} gave no topic to subscribe to.`);
    const id = source.topicId?.(data);
    const streams = topics.map((topic) => pubSub!.subscribe(topic, id));
    const accepts = source.filter;
    let events = streams.length === 1 ? streams[0]! : Repeater.merge(streams);
    if (accepts) events = filtered(events, (payload) => accepts({ payload, args, context, info }));
    return events === streams[0] ? events : closingUnread(events, streams);
  };
}

/** A Repeater that is closed before it is read never reaches its sources, which may be listening. */
function closingUnread(
  events: AsyncIterable<unknown>,
  sources: readonly AsyncIterable<unknown>[],
): AsyncIterableIterator<unknown> {
  const iterator = events[Symbol.asyncIterator]();
  let unread = sources;
  return {
    next() {
      unread = [];
      return iterator.next();
    },
    async return() {
      const closing = unread.map((source) => source[Symbol.asyncIterator]().return?.());
      unread = [];
      await Promise.all([...closing, iterator.return?.()]);
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/**
 * Validates a `@Subscription` method's arguments before `subscribe` opens the source. type-graphql
 * validates only on each event, and programs may rely on that in two ways: middleware can correct the
 * arguments first, and a `validateFn` gets the event as `root`. For those, only `@Validate` runs here.
 */
export function validateBeforeSubscribing(
  { userResolver, middlewares }: Member,
  scope: ParameterScope,
  subscribe: Resolve,
): Resolve {
  if (!userResolver || userResolver.kind === "function") return subscribe;
  const { config, library } = scope.settings;
  const mustWait =
    middlewares.length + sharedMiddlewares(config, true).length > 0 || config.validateFn;
  const settings = { library, config: { ...config, validateFn: undefined } };
  const validators = userResolver.parameters
    .toSorted((a, b) => a.index - b.index)
    .flatMap((parameter) => {
      const arg = parameter.kind === "custom" ? parameter.arg : parameter;
      if (arg?.kind !== "arg" && arg?.kind !== "args") return [];
      const validate = mustWait || arg.validateFn ? false : arg.validate;
      const early = { ...arg, index: parameter.index, validate, validateFn: undefined };
      return prepareParameter(early, { ...scope, settings });
    });
  return (...request) => withValues(validators, ...request, () => subscribe(...request));
}

/** The library's own `filter` takes a result without `done: false` for the end of the stream. */
function filtered(
  events: AsyncIterable<unknown>,
  accepts: (payload: unknown) => unknown,
): AsyncIterable<unknown> {
  return new Repeater(async (push, stop) => {
    const iterator = events[Symbol.asyncIterator]();
    let isOpen = true;
    stop
      .then(() => {
        isOpen = false;
        return iterator.return?.();
      })
      // The subscriber has left, so there is nobody to tell.
      .catch(() => undefined);
    while (isOpen) {
      const step = await iterator.next();
      if (step.done) break;
      if (await accepts(step.value)) await push(step.value);
    }
    stop();
  });
}
