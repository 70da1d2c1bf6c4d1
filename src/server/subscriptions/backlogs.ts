import type { Limits } from "../limits/limits";
import { heapSize } from "./heap-size";

export type BufferLimit = "bufferedEvents" | "bufferedBytes";

/** The events that wait for one subscriber. */
export interface Backlog {
  readonly events: unknown[];
  /** Ends the subscription, and clears the backlog. */
  overflow(limit: BufferLimit): void;
}

/** An event's place in one backlog. */
const heapPerEntry = 16;

/** The waiting events of all of a server's subscriptions. An event that many share counts once. */
export class Backlogs {
  private readonly sizes = new Map<unknown, { readonly bytes: number; holders: number }>();
  /** The bytes that each would hold if it shared nothing. */
  private readonly totals = new Map<Backlog, number>();
  private bytes = 0;

  constructor(private readonly limits: Limits) {}

  push(backlog: Backlog, event: unknown): void {
    const { bufferedEvents, bufferedBytes } = this.limits;
    if (backlog.events.length >= bufferedEvents) return backlog.overflow("bufferedEvents");
    let size = this.sizes.get(event);
    if (!size) {
      this.sizes.set(event, (size = { bytes: heapSize(event, bufferedBytes), holders: 0 }));
      this.bytes += size.bytes;
    }
    size.holders++;
    this.bytes += heapPerEntry;
    backlog.events.push(event);
    this.totals.set(backlog, (this.totals.get(backlog) ?? 0) + size.bytes);
    while (this.bytes > bufferedBytes) this.largest().overflow("bufferedBytes");
  }

  /** Takes the oldest event of a backlog that has one. */
  shift(backlog: Backlog): unknown {
    const event = backlog.events.shift();
    const bytes = this.release(event);
    if (backlog.events.length === 0) this.totals.delete(backlog);
    else this.totals.set(backlog, this.totals.get(backlog)! - bytes);
    return event;
  }

  clear(backlog: Backlog): void {
    for (const event of backlog.events.splice(0)) this.release(event);
    this.totals.delete(backlog);
  }

  private release(event: unknown): number {
    const size = this.sizes.get(event)!;
    this.bytes -= heapPerEntry;
    if (--size.holders === 0) {
      this.sizes.delete(event);
      this.bytes -= size.bytes;
    }
    return size.bytes;
  }

  private largest(): Backlog {
    let largest: [Backlog, number] | undefined;
    for (const entry of this.totals) if (!largest || entry[1] > largest[1]) largest = entry;
    return largest![0];
  }
}
