import { finishesWithin } from "./deadline";

/** Counts work in progress, so that stopping can wait for it. */
export class InFlight {
  private count = 0;
  private onIdle: (() => void) | undefined;

  enter(): void {
    this.count++;
  }

  leave(): void {
    if (--this.count === 0) this.onIdle?.();
  }

  /** Resolves when nothing is in progress, or the time is up. Only one caller may wait. */
  async drain(timeoutMs: number): Promise<void> {
    if (this.count === 0) return;
    await finishesWithin(timeoutMs, new Promise<void>((resolve) => (this.onIdle = resolve)));
  }
}
