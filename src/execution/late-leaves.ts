// Under asynchronous middleware every field of every object is a promise. The built-in scalar fields
// of one object share the promises that would follow each of them, and take the same number of
// microtasks as they would alone (pending.ts says why that matters).
import type { MiddlewareCall } from "../model/middleware-call";
import { completeValue } from "./complete";
import type { ResponseObject } from "./pending";
import type { Field } from "./plan";
import type { Path, Run } from "./run";

const resolved = Promise.resolve();

export class LateLeaves {
  /** Stays unset if a later field fails the object synchronously. */
  object: ResponseObject | undefined = undefined;
  /** Represents all of these fields among the object's pending fields. */
  readonly promise: Promise<void>;
  private resolve!: () => void;
  private reject!: (failure: unknown) => void;
  private remaining = 0;

  constructor(
    private readonly run: Run,
    /** Whether the fields come as middleware calls, which settle one microtask before their resolver would. */
    private readonly areCalls: boolean,
  ) {
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  add(field: Field, value: Promise<unknown>, path: Path, call?: MiddlewareCall): void {
    this.remaining++;
    this.run.budget.unsettled++;
    value.then(
      (settled) => this.fill(field, settled === undefined ? call?.inner : settled, path),
      (error) => {
        this.run.settle();
        this.failLater(field, error, path);
        this.finishOne();
      },
    );
  }

  private fill(field: Field, settled: unknown, path: Path): void {
    const { run, object } = this;
    run.settle();
    try {
      const value = completeValue(run, field, field.shape, settled, path, undefined);
      if (object) object[field.key] = value;
    } catch (error) {
      this.failLater(field, error, path);
    }
    this.finishOne();
  }

  private failLater(field: Field, error: unknown, path: Path): void {
    this.schedule(() => {
      try {
        this.run.fail(field, field.shape, error, path);
      } catch (failure) {
        this.reject(failure);
      }
    });
  }

  private finishOne(): void {
    if (--this.remaining === 0) this.schedule(this.resolve);
  }

  private schedule(task: () => void): void {
    void (this.areCalls ? resolved.then() : resolved).then(task);
  }
}
