type Step<Event> = IteratorResult<Event, undefined>;

interface Link<Event> {
  readonly event: Event;
  next?: Link<Event>;
}

/** One subscriber's events. Any number may wait, and it can be closed while `next` is pending. */
export class EventStream<Event> implements AsyncIterableIterator<Event> {
  // A linked list, since shifting a long array copies it.
  private first: Link<Event> | undefined;
  private last: Link<Event> | undefined;
  private readonly readers: ((step: Step<Event> | Promise<Step<Event>>) => void)[] = [];
  private ending: { readonly error?: Error } | undefined;

  constructor(private readonly onClose: () => void) {}

  push(event: Event): void {
    const reader = this.readers.shift();
    if (reader) return reader({ done: false, value: event });
    const link = { event };
    if (this.last) this.last.next = link;
    else this.first = link;
    this.last = link;
  }

  /** Drops the waiting events. With an error, each later `next` rejects. */
  close(error?: Error): void {
    if (this.ending) return;
    this.ending = { error };
    this.first = this.last = undefined;
    this.onClose();
    for (const reader of this.readers.splice(0)) reader(this.next());
  }

  next(): Promise<Step<Event>> {
    const { first, ending } = this;
    if (ending?.error) return Promise.reject(ending.error);
    if (ending) return Promise.resolve({ done: true, value: undefined });
    if (!first) return new Promise((resolve) => this.readers.push(resolve));
    this.first = first.next;
    if (!first.next) this.last = undefined;
    return Promise.resolve({ done: false, value: first.event });
  }

  async return(): Promise<Step<Event>> {
    this.close();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
