import type { AsyncResource } from "node:async_hooks";
import type { GraphQLError } from "graphql";
import { toGraphQLError } from "../errors/errors";
import { limitExceeded } from "../limits/limits";
import type { ServerState } from "../server-state";
import type { Backlog, BufferLimit } from "./backlogs";

type Step = IteratorResult<unknown>;
const end = { done: true, value: undefined } as const;

/** A subscriber that takes longer than this over one event no longer sets its source's pace. */
const stalledMs = 2000;

/**
 * Reads a subscription's source eagerly, so that a slow subscriber never puts backpressure on a
 * publisher. A source that has always had an event ready, such as a generator over a list, is read
 * at the subscriber's pace instead. Unlike an async generator, it can be closed while `next` is
 * pending.
 */
export class EventBuffer implements Backlog {
  readonly entries: Backlog["entries"] = [];
  private reading = false;
  private isPaced = true;
  private reads = 0;
  private stallTimer: NodeJS.Timeout | undefined;
  /** Set when no more events will come. Those that wait are given first. */
  private ending: { readonly error?: GraphQLError } | undefined;
  private waiter: ((step: Step | Promise<Step>) => void) | undefined;

  constructor(
    private readonly source: AsyncIterator<unknown>,
    private readonly state: ServerState,
    /** The subscriber's async context, in which the source runs. */
    private readonly scope: AsyncResource,
    /** Called if the subscriber falls too far behind. It learns why when it next asks. */
    private readonly onOverflow: () => void,
  ) {}

  /** One call at a time. */
  async next(): Promise<Step> {
    if (this.entries.length > 0) return { value: this.state.backlogs.shift(this) };
    if (this.ending?.error) throw this.ending.error;
    if (this.ending) return end;
    return new Promise((resolve) => {
      this.waiter = resolve;
      if (!this.reading) void this.scope.runInAsyncScope(this.read, this);
    });
  }

  overflow(limit: BufferLimit): void {
    this.close(limitExceeded(limit, this.state.limits));
    this.onOverflow();
  }

  /** Drops the buffered events, and closes the source. */
  close(error?: GraphQLError): void {
    this.state.backlogs.clear(this);
    this.finish(error);
  }

  private async read(): Promise<void> {
    this.reading = true;
    clearTimeout(this.stallTimer);
    try {
      do {
        const read = this.reads;
        // A tick comes when the microtasks have run out, so by then a ready source has answered.
        if (this.isPaced) process.nextTick(() => (this.isPaced &&= this.reads > read));
        const { done, value } = await this.source.next();
        this.reads++;
        if (this.ending) return;
        if (done) return this.finish();
        this.deliver(value);
      } while (!this.isPaced && !this.ending);
    } catch (error) {
      if (!this.ending) this.finish(toGraphQLError(error));
    }
    this.reading = false;
    if (!this.ending) this.stallTimer = setTimeout(() => this.readFreely(), stalledMs).unref();
  }

  private readFreely(): void {
    this.isPaced = false;
    void this.read();
  }

  private deliver(value: unknown): void {
    const { waiter } = this;
    this.waiter = undefined;
    if (waiter) waiter({ value });
    else this.state.backlogs.push(this, value);
  }

  private finish(error?: GraphQLError): void {
    const { logger, subgraph } = this.state;
    if (!this.ending) {
      const message = `A subscription of ${subgraph.name} failed to close`;
      const closed = this.scope.runInAsyncScope(async () => this.source.return?.());
      closed.catch((failure) => logger.error(message, failure));
    }
    clearTimeout(this.stallTimer);
    this.ending = { error };
    this.waiter?.(this.next());
    this.waiter = undefined;
  }
}
