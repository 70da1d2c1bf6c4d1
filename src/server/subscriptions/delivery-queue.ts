import { jsonSize } from "../../execution";
import type { LoadTracker } from "../limits/load";

/** What a result may take before its execution asks the load for memory. */
const heapPerResult = 64 * 1024;

/**
 * The events that are being resolved or sent. One event can wake every subscription at once, and
 * their results are too small to be counted one by one, so when memory is short they take turns.
 */
export class DeliveryQueue {
  private readonly held = new Map<object, number>();
  /** Oldest first. */
  private readonly waiting = new Map<object, () => void>();
  private bytes = 0;

  constructor(private readonly load: LoadTracker) {}

  /** Returns a promise if the subscription has to wait for its turn. `end` also resolves it. */
  begin(subscription: object): Promise<void> | undefined {
    this.admitWaiting();
    if (this.hasRoom()) return void this.hold(subscription, heapPerResult);
    return new Promise((resolve) => this.waiting.set(subscription, resolve));
  }

  /** Keeps only as much as the result takes, as values and as text, while it is sent. */
  shrinkTo(subscription: object, result: object): void {
    if (!this.held.has(subscription)) return;
    this.hold(subscription, Math.min(heapPerResult, 2 * jsonSize(result, heapPerResult / 2)));
    this.admitWaiting();
  }

  end(subscription: object): void {
    this.waiting.get(subscription)?.();
    this.waiting.delete(subscription);
    this.hold(subscription, 0);
    this.held.delete(subscription);
    this.admitWaiting();
  }

  private hasRoom(): boolean {
    const max = this.load.limits.inFlightBytes;
    return this.bytes <= max / 8 || this.bytes + this.load.bytes <= max;
  }

  private hold(subscription: object, bytes: number): void {
    this.bytes += bytes - (this.held.get(subscription) ?? 0);
    this.held.set(subscription, bytes);
  }

  private admitWaiting(): void {
    for (const [subscription, resolve] of this.waiting) {
      if (!this.hasRoom()) return;
      this.waiting.delete(subscription);
      this.hold(subscription, heapPerResult);
      resolve();
    }
  }
}
