import { types } from "node:util";
import type { Resolve } from "../model/user-resolvers";

/** How long to wait for the next entry. Middleware may let only one run at a time. */
const maxWaitMs = 10;

/**
 * Entries leave asynchronous guards and middleware at different moments, which would split their
 * batch. This waits until all have come through.
 */
export class Wait {
  private expected = 0;
  private mayWait = true;
  private scheduled: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly waiting: (() => void)[] = [];

  /** Runs one entry: `chain` is its middleware, and is passed the function to call last. */
  through(chain: (last: Resolve) => unknown, resolve: Resolve): unknown {
    let hasArrived = false;
    const arrive = (): void => {
      if (hasArrived) return;
      hasArrived = true;
      this.expected--;
      if (this.waiting.length > 0) this.schedule();
    };
    if (this.expected++ === 0) this.mayWait = true;
    let result: unknown;
    try {
      return (result = chain((...request) => (arrive(), resolve(...request))));
    } finally {
      // An entry that a guard denies is not waited for.
      if (!hasArrived && types.isPromise(result)) result.then(arrive, arrive);
      else arrive();
    }
  }

  forAll(): Promise<void> {
    this.schedule();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Checks after the microtask queue is empty and before any I/O, as DataLoader does. */
  private schedule(): void {
    this.scheduled ??= Promise.resolve().then(() => process.nextTick(() => this.check(false)));
  }

  private check(hasTimedOut: boolean): void {
    this.scheduled = undefined;
    clearTimeout(this.timer);
    if (hasTimedOut || this.expected === 0) this.mayWait = false;
    if (this.mayWait) this.timer = setTimeout(() => this.check(true), maxWaitMs);
    else for (const start of this.waiting.splice(0)) start();
  }
}
