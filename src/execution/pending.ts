// graphql-js spends several promises on each value, object and list that has to wait. Here there is
// one, for the resolver's own promise, and a finished value goes straight into its parent.
//
// Which of two errors is reported, and in what order, depends on how many microtasks each takes to
// bubble up. So an error takes exactly as many as it does in graphql-js, and so does a value whose
// timing can show.
import { AsyncResource } from "node:async_hooks";
import type { Budget } from "./budget";
import type { FieldPlan, Path, OutputShape } from "./plan";

export type ResponseObject = Record<string, unknown>;
type Callback = (outcome: unknown) => unknown;

/** What it needs of the request's `Run`. */
interface Owner {
  readonly budget: Budget;
  isTimed: boolean;
  settle(): void;
  fail(field: FieldPlan, shape: OutputShape, thrown: unknown, path: Path): null;
}

/** A part of the response that is not there yet. It has one consumer: a parent, or `then`. */
export class Pending {
  /** The value or the error. For an object or a list, it is what the parts are put into. */
  private outcome: unknown = undefined;
  private hasFailed = false;
  private isSettled = false;
  private awaitsPromise = false;
  private missingParts = 0;
  private parent: Pending | undefined = undefined;
  /** Its place in the parent. Undefined if it is the parent's whole value. */
  private key: string | number | undefined = undefined;
  private listener: (() => void) | undefined = undefined;
  private field: FieldPlan | undefined = undefined;
  private shape: OutputShape | undefined = undefined;
  private path: Path | undefined = undefined;

  constructor(
    private readonly run: Owner,
    /** The further promises through which graphql-js would pass the outcome unchanged. */
    private readonly hops: number,
    /** Set if it could settle while its parent is still being built. It is then never immediate. */
    private readonly isTimed: boolean,
  ) {}

  /** Goes on with `next` once the user's promise has a value. */
  static after(run: Owner, promise: PromiseLike<unknown>, next: Callback, hops = 0): Pending {
    // Only a native promise is sure to call back from a microtask of its own.
    const pending = new Pending(run, hops, !(promise instanceof Promise));
    pending.awaitsPromise = true;
    run.budget.unsettled++;
    try {
      // Bound functions take less memory than closures, and there may be two for every field.
      const onValue = pending.onValue.bind(pending, next);
      const onError = pending.onError.bind(pending);
      if (pending.isTimed) thenInThisContext(promise, onValue, onError);
      else promise.then(onValue, onError);
    } catch (error) {
      pending.takeCallback();
      throw error;
    }
    return pending;
  }

  static forObject(run: Owner): Pending {
    run.budget.waiting++;
    return new Pending(run, 1, false);
  }

  static forList(run: Owner): Pending {
    run.budget.waiting++;
    return new Pending(run, 0, false);
  }

  /** Takes its outcome from `next`, which may throw or return a `Pending`. */
  proceed(next: Callback, input?: unknown): void {
    let value: unknown;
    try {
      value = next(input);
    } catch (error) {
      return this.settle(error, true);
    }
    if (value instanceof Pending) value.parent = this;
    else this.settle(value, false);
  }

  /** Has an error go to `run.fail`, which makes it null or lets it bubble up. */
  catchAt(field: FieldPlan, shape: OutputShape, path: Path): this {
    this.field = field;
    this.shape = shape;
    this.path = path;
    return this;
  }

  addPart(key: string | number, part: Pending): void {
    part.parent = this;
    part.key = key;
    this.missingParts++;
  }

  /** Names the object or list that the parts go into. It must have their keys before they settle. */
  fill(container: object): this {
    this.outcome = container;
    return this;
  }

  /** Fails an object, but only after the fields that have started, as they may report errors too. */
  abandon(error: unknown): Pending {
    this.run.isTimed = true;
    const failed = new Pending(this.run, 0, false);
    this.listen(() => failed.settle(error, true));
    return failed;
  }

  then(onValue: Callback, onError: Callback = rethrow): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.listen(() => {
        try {
          resolve(this.hasFailed ? onError(this.outcome) : onValue(this.outcome));
        } catch (error) {
          reject(error as Error);
        }
      });
    });
  }

  // V8 allocates a function that is written straight into a property as long-lived. It would keep
  // the whole response alive until the next full garbage collection.
  private listen(listener: () => void): void {
    this.listener = listener;
  }

  private onValue(next: Callback, value: unknown): void {
    if (this.takeCallback()) this.proceed(next, value);
  }

  private onError(error: unknown): void {
    if (this.takeCallback()) this.settle(error, true);
  }

  /** False if a thenable has called back before. */
  private takeCallback(): boolean {
    if (!this.awaitsPromise) return false;
    this.awaitsPromise = false;
    this.run.settle();
    return true;
  }

  private settle(outcome: unknown, hasFailed: boolean): void {
    this.outcome = outcome;
    this.hasFailed = hasFailed;
    Pending.bubble(this);
  }

  /** A loop, since a deep result would overflow the stack where nothing could catch it. */
  private static bubble(first: Pending | undefined): void {
    for (let pending = first; pending; pending = pending.deliver()) {
      pending.isSettled = true;
      if (pending.hasFailed || pending.isTimed || pending.run.isTimed)
        return void pending.deliverInTime();
    }
  }

  /** Each `await` is one microtask, and stands for one of graphql-js's promises. */
  private async deliverInTime(): Promise<void> {
    for (let hop = 0; hop <= this.hops; hop++) await resolved;
    if (this.field) {
      if (this.hasFailed) this.recover(this.field);
      await resolved;
    }
    Pending.bubble(this.deliver());
  }

  private recover(field: FieldPlan): void {
    try {
      this.outcome = this.run.fail(field, this.shape!, this.outcome, this.path!);
      this.hasFailed = false;
    } catch (failure) {
      this.outcome = failure;
    }
  }

  /** Hands the outcome to the consumer. Returns the parent if that now has its own outcome. */
  private deliver(): Pending | undefined {
    const { parent, key, outcome, hasFailed } = this;
    if (!parent) return void this.listener?.();
    if (parent.isSettled) return undefined;
    if (hasFailed || key === undefined) {
      parent.outcome = outcome;
      parent.hasFailed = hasFailed;
      return parent;
    }
    // An object that was abandoned has nothing to fill.
    if (parent.outcome) (parent.outcome as ResponseObject)[key] = outcome;
    return --parent.missingParts === 0 ? parent : undefined;
  }
}

const resolved = Promise.resolve();

/** A thenable may call back from whatever freed its connection, which is another caller's request. */
function thenInThisContext(
  thenable: PromiseLike<unknown>,
  onValue: Callback,
  onError: Callback,
): void {
  const scope = new AsyncResource("subgraft");
  thenable.then(
    (value) => scope.runInAsyncScope(onValue, undefined, value),
    (error) => scope.runInAsyncScope(onError, undefined, error),
  );
}

function rethrow(error: unknown): never {
  throw error;
}
