// Under asynchronous middleware every field of every object is a promise. The built-in scalars of one
// object share the steps that would follow each of them, and take as many turns as they would alone.
import { completeValue } from "./complete";
import type { ResponseObject } from "./pending";
import type { Field } from "./plan";
import type { Path, Run } from "./run";

const now = Promise.resolve();

export class LateLeaves {
  /** Stays unset if a later field fails the object at once. */
  object: ResponseObject | undefined = undefined;
  /** Stands for all of them among the object's pending fields. */
  readonly promise: Promise<void>;
  private resolve!: () => void;
  private reject!: (failure: unknown) => void;
  private remaining = 0;

  constructor(private readonly run: Run) {
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  add(field: Field, value: Promise<unknown>, path: Path): void {
    this.remaining++;
    this.run.budget.unsettled++;
    value.then(
      (settled) => this.fill(field, settled, path),
      (error) => {
        this.run.settle();
        this.failNextTurn(field, error, path);
        this.arrive();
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
      this.failNextTurn(field, error, path);
    }
    this.arrive();
  }

  private failNextTurn(field: Field, error: unknown, path: Path): void {
    void now.then(() => {
      try {
        this.run.fail(field, field.shape, error, path);
      } catch (failure) {
        this.reject(failure);
      }
    });
  }

  private arrive(): void {
    if (--this.remaining === 0) void now.then(this.resolve);
  }
}
