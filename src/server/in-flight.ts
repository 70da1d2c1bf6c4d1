/** Resolves to true when the work finishes, or to false at the timeout. */
export async function finishesWithin(timeoutMs: number, work: unknown): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, timeoutMs, false)));
  try {
    return await Promise.race([Promise.resolve(work).then(() => true), late]);
  } finally {
    clearTimeout(timer);
  }
}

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
