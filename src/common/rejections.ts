import { EventEmitter } from "node:events";
import { types } from "node:util";
import { getterOf, type Row } from "./instances";

/** A promise that outlives requests must not gain a handler for each of them. */
const handled = new WeakSet<Promise<unknown>>();

/**
 * Handles the promises within values that are put off or given up. graphql-js would be
 * waiting for them by now, and an unhandled rejection ends the process.
 */
export class RejectionHandler {
  private readonly seen = new WeakSet<object>();
  private values = 0;
  /** As many values as a result may have by default. */
  private maxValues = 500_000;

  /** For rows, or lists of them. Each may point to a whole store, so the search is in proportion to their number. */
  handleRows(rows: unknown): void {
    const count = Array.isArray(rows) ? rows.flat(3).length : rows instanceof Map ? rows.size : 1;
    this.maxValues = this.values + 5000 + 200 * count;
    this.handleWithin(rows);
  }

  /** Breadth first, so that a row's own promises come before whatever else it refers to. */
  readonly handleWithin = (root: unknown): void => {
    const queue: object[] = [];
    this.visit(root, queue);
    for (const container of queue) {
      try {
        for (const value of valuesOf(container)) {
          if (++this.values > this.maxValues) return;
          this.visit(value, queue);
        }
      } catch {
        // A proxy may refuse to be read.
      }
    }
  };

  private visit(value: unknown, queue: object[]): void {
    if (typeof value !== "object" || value === null) return;
    // Only native promises: calling `then` on a query builder would start its query.
    if (types.isPromise(value)) {
      if (!handled.has(value)) void Promise.prototype.then.call(value, this.handleWithin, ignore);
      handled.add(value);
    } else if (this.values <= this.maxValues && !this.seen.has(value)) {
      this.seen.add(value);
      queue.push(value);
    }
  }
}

export function handleRejections(rows: unknown): void {
  new RejectionHandler().handleRows(rows);
}

/** It calls no getter and no generator, which would start new work. */
function valuesOf(container: object): Iterable<unknown> {
  if (Object.getPrototypeOf(container) !== Object.prototype) {
    if (Array.isArray(container) || types.isSet(container)) return container;
    if (types.isMap(container)) return container.values();
    // Bytes hold no promises, and a request, a socket or a pool leads to the whole process.
    if (ArrayBuffer.isView(container) || container instanceof EventEmitter) return [];
  }
  return Object.keys(container).map((key) =>
    getterOf(container, key) ? undefined : (container as Row)[key],
  );
}

function ignore(): void {}
