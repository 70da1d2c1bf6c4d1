import type { Resolve } from "../model/user-resolvers";

/** How long the entries at the gate wait for the next one. Middleware may be letting one by at a time. */
export const PATIENCE_MS = 10;

/**
 * Entries leave asynchronous middleware at different moments, which would split a DataLoader's
 * batch. The gate holds them until all have come through, and lets their resolvers run together.
 */
export class Gate {
  private expected = 0;
  private dispatching = true;
  private isOpen = false;
  private readonly waiting: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** Runs one entry: `chain` is its middleware, and gets the function to end with. */
  pass(chain: (last: Resolve) => unknown, resolve: Resolve): unknown {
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
      // An entry that a guard turns away is not waited for.
      if (!arrived && result instanceof Promise) result.then(arrive, arrive);
      else arrive();
    }
  }

  /** Says that every entry has been started. */
  seal(): void {
    this.dispatching = false;
  }

  private check(): void {
    if (this.dispatching || this.isOpen) return;
    if (this.expected === 0) this.open();
    else this.timer = this.timer?.refresh() ?? setTimeout(() => this.open(), PATIENCE_MS);
  }

  private open(): void {
    this.isOpen = true;
    clearTimeout(this.timer);
    for (const release of this.waiting.splice(0)) release();
  }
}
