import type { GraphQLError } from "graphql";
import { toGraphQLError } from "../errors/errors";
import { limitExceeded } from "../limits/limits";
import type { Runtime } from "../runtime";
import type { Backlog, BufferLimit } from "./backlogs";

type Step = IteratorResult<unknown>;
const end = { done: true, value: undefined } as const;

/** A subscriber that takes longer than this over one event no longer sets its source's pace. */
const stalledMs = 2000;

/**
 * Reads a subscription's source as fast as it gives, so that a slow subscriber never backs up into
 * a publisher. Only a source that has never made us wait, such as a generator over a list, is read
 * at the subscriber's pace. Unlike an async generator it ends the moment it is told to.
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
    private readonly runtime: Runtime,
    /** Called if the subscriber falls too far behind. It learns why when it next asks. */
    private readonly onOverflow: () => void,
  ) {}

  /** One call at a time. */
  async next(): Promise<Step> {
    if (this.entries.length > 0) return { value: this.runtime.backlogs.shift(this) };
    if (this.ending?.error) throw this.ending.error;
    if (this.ending) return end;
    return new Promise((resolve) => {
      this.waiter = resolve;
      if (!this.reading) void this.read();
    });
  }

  overflow(limit: BufferLimit): void {
    this.close(limitExceeded(limit, this.runtime.limits));
    this.onOverflow();
  }

  /** Drops the events that wait, and lets go of the source. */
  close(error?: GraphQLError): void {
    this.runtime.backlogs.clear(this);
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
        this.give(value);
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

  private give(value: unknown): void {
    const { waiter } = this;
    this.waiter = undefined;
    if (waiter) waiter({ value });
    else this.runtime.backlogs.push(this, value);
  }

  private finish(error?: GraphQLError): void {
    const { logger, subgraph } = this.runtime;
    if (!this.ending) {
      new Promise((resolve) => resolve(this.source.return?.())).catch((failure) =>
        logger.error(`A subscription of ${subgraph.name} failed to close`, failure),
      );
    }
    clearTimeout(this.stallTimer);
    this.ending = { error };
    this.waiter?.(this.next());
    this.waiter = undefined;
  }
}
