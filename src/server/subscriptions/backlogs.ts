import type { Limits } from "../limits/limits";
import { heapSize } from "./heap-size";

export type BufferLimit = "bufferedEvents" | "bufferedBytes";

interface Payload {
  readonly value: unknown;
  readonly bytes: number;
  holders: number;
}

/** The events that wait for one subscriber. */
export interface Backlog {
  readonly entries: { readonly event: unknown; readonly payload: Payload }[];
  /** Ends the subscription, and clears the backlog. */
  overflow(limit: BufferLimit): void;
}

const heapPerEntry = 64;

/** The waiting events of all of a server's subscriptions. An event that many share counts once. */
export class Backlogs {
  private readonly payloads = new Map<unknown, Payload>();
  /** Each backlog's bytes, with shared events counted in full. */
  private readonly totals = new Map<Backlog, number>();
  private bytes = 0;

  constructor(private readonly limits: Limits) {}

  push(backlog: Backlog, event: unknown): void {
    const { bufferedEvents, bufferedBytes } = this.limits;
    if (backlog.entries.length >= bufferedEvents) return backlog.overflow("bufferedEvents");
    // Node's events.on() gives each listener an array of its own around what was emitted.
    const value: unknown = Array.isArray(event) && event.length === 1 ? event[0] : event;
    let payload = this.payloads.get(value);
    if (!payload) {
      payload = { value, bytes: heapSize(value, bufferedBytes), holders: 0 };
      this.payloads.set(value, payload);
      this.bytes += payload.bytes;
    }
    payload.holders++;
    this.bytes += heapPerEntry;
    backlog.entries.push({ event, payload });
    this.totals.set(backlog, (this.totals.get(backlog) ?? 0) + payload.bytes);
    while (this.bytes > bufferedBytes) this.largest().overflow("bufferedBytes");
  }

  /** Takes the oldest event of a backlog that has one. */
  shift(backlog: Backlog): unknown {
    const { event, payload } = backlog.entries.shift()!;
    this.release(payload);
    if (backlog.entries.length === 0) this.totals.delete(backlog);
    else this.totals.set(backlog, this.totals.get(backlog)! - payload.bytes);
    return event;
  }

  clear(backlog: Backlog): void {
    for (const { payload } of backlog.entries.splice(0)) this.release(payload);
    this.totals.delete(backlog);
  }

  private release(payload: Payload): void {
    this.bytes -= heapPerEntry;
    if (--payload.holders > 0) return;
    this.payloads.delete(payload.value);
    this.bytes -= payload.bytes;
  }

  private largest(): Backlog {
    let largest: [Backlog, number] | undefined;
    for (const entry of this.totals) if (!largest || entry[1] > largest[1]) largest = entry;
    return largest![0];
  }
}
