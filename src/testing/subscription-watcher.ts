import { setImmediate } from "node:timers/promises";
import { defaultFieldResolver, extendSchema, Kind } from "graphql";
import type { Subgraph } from "../model/subgraph";

/** A source of events that a subgraph has begun to read. */
export interface OpenSource {
  /** Resolves when the source has ended, or has been told to. */
  readonly released: Promise<void>;
}

/** Tells when a subscription has reached its source, which graphql-ws has no message for. */
export class SubscriptionWatcher {
  private turn: Promise<unknown> = Promise.resolve();
  private onOpen: ((source: OpenSource) => void) | undefined;

  /** The subgraph, on a copy of its schema whose subscriptions report here. */
  watch(subgraph: Subgraph): Subgraph {
    if (!subgraph.schema.getSubscriptionType()) return subgraph;
    const definitions = [{ kind: Kind.SCHEMA_EXTENSION } as const];
    const nothing = { kind: Kind.DOCUMENT, definitions } as const;
    const schema = extendSchema(subgraph.schema, nothing, { assumeValid: true });
    for (const field of Object.values(schema.getSubscriptionType()!.getFields())) {
      const { subscribe = defaultFieldResolver } = field;
      field.subscribe = async (...args) => {
        const events = await subscribe(...args);
        const isStream = Symbol.asyncIterator in Object(events);
        return isStream ? this.report(events as AsyncIterable<unknown>) : events;
      };
    }
    return { ...subgraph, schema };
  }

  /**
   * Calls `start`, and waits until a source opens or what `start` returns settles. Calls take turns,
   * since a source cannot tell whose subscription it serves.
   */
  open(start: () => Promise<unknown>): Promise<OpenSource | undefined> {
    const opened = this.turn.then(
      () =>
        new Promise<OpenSource | undefined>((resolve, reject) => {
          this.onOpen = resolve;
          start().then(() => resolve(undefined), reject);
        }),
    );
    this.turn = opened.catch(() => {});
    return opened;
  }

  private report(events: AsyncIterable<unknown>): AsyncIterableIterator<unknown> {
    const source = events[Symbol.asyncIterator]();
    let { onOpen } = this;
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    return {
      next() {
        // Most sources start to listen only once they are read.
        const step = Promise.resolve(source.next());
        onOpen?.({ released });
        onOpen = undefined;
        step.then(({ done }) => done && release(), release);
        return step;
      },
      async return() {
        // A generator that is waiting never finishes returning, so this does not wait for it.
        void setImmediate().then(release);
        return (await source.return?.()) ?? { done: true, value: undefined };
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }
}
