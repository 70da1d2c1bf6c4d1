const end = { done: true, value: undefined } as const;

/** Feeds a stream until it is done, or until the signal aborts. It may `fail` the stream sooner. */
export type Source<Event> = (sink: {
  readonly push: (event: Event) => void;
  readonly fail: (error: unknown) => void;
  readonly signal: AbortSignal;
}) => Promise<void>;

/**
 * The events of a source that starts at once. Unlike an async generator's, its `return()` takes
 * effect while a `next()` is waiting.
 */
export class EventStream<Event> implements AsyncIterableIterator<Event> {
  private readonly events: Event[] = [];
  private readonly waiting: (() => void)[] = [];
  private readonly controller = new AbortController();
  private failure: { error: unknown } | undefined;

  constructor(source: Source<Event>, callerSignal: AbortSignal | undefined) {
    const { signal } = this.controller;
    const push = (event: Event) => {
      if (signal.aborted) return;
      this.events.push(event);
      this.wake();
    };
    const fail = (error: unknown) => this.finish({ error });
    const abort = () => {
      // An abort discards the buffered events. After any other failure they are still delivered.
      this.events.length = 0;
      fail(callerSignal?.reason);
    };
    if (callerSignal?.aborted) {
      abort();
      return;
    }
    callerSignal?.addEventListener("abort", abort);
    signal.addEventListener("abort", () => callerSignal?.removeEventListener("abort", abort));
    source({ push, fail, signal }).then(() => this.finish(), fail);
  }

  async next(): Promise<IteratorResult<Event, undefined>> {
    while (this.events.length === 0 && !this.controller.signal.aborted) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    if (this.events.length > 0) return { done: false, value: this.events.shift()! };
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
    return end;
  }

  async return(): Promise<typeof end> {
    this.finish();
    this.events.length = 0;
    this.failure = undefined;
    return end;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private finish(failure?: { error: unknown }): void {
    if (this.controller.signal.aborted) return;
    this.failure = failure;
    this.controller.abort();
    this.wake();
  }

  private wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }
}
