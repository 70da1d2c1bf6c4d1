import type { Resolve } from "../model/user-resolvers";

/** How long a batch waits for its next entry. Middleware may let only one run at a time. */
export const maxBatchWaitMs = 10;

/**
 * Entries leave asynchronous middleware at different moments, which would split a DataLoader's
 * batch. The barrier holds them until all have arrived, then runs their resolvers together.
 */
export class Barrier {
  private expected = 0;
  private dispatching = true;
  private isOpen = false;
  private readonly waiting: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** Runs one entry: `chain` is its middleware, and is passed the function to call last. */
  run(chain: (last: Resolve) => unknown, resolve: Resolve): unknown {
    let arrived = false;
    const arrive = (): void => {
      if (arrived) return;
      arrived = true;
      this.expected--;
      this.check();
    };
    this.expected++;
    let result: unknown;
    try {
      result = chain((...call) => {
        arrive();
        if (this.dispatching || this.isOpen) return resolve(...call);
        return new Promise<void>((release) => this.waiting.push(release)).then(() =>
          resolve(...call),
        );
      });
      return result;
    } finally {
      // An entry that a guard denies is not waited for.
      if (!arrived && result instanceof Promise) result.then(arrive, arrive);
      else arrive();
    }
  }

  /** Call it once every entry has been started. */
  endDispatch(): void {
    this.dispatching = false;
  }

  private check(): void {
    if (this.dispatching || this.isOpen) return;
    if (this.expected === 0) this.open();
    else this.timer = this.timer?.refresh() ?? setTimeout(() => this.open(), maxBatchWaitMs);
  }

  private open(): void {
    this.isOpen = true;
    clearTimeout(this.timer);
    for (const release of this.waiting.splice(0)) release();
  }
}
