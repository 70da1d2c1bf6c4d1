export type MaybePromise<T> = T | PromiseLike<T>;

export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Continues with the value at once where it is there already, so that no promise is made. */
export function andThen<T, U>(
  value: MaybePromise<T>,
  next: (value: T) => MaybePromise<U>,
): MaybePromise<U> {
  return isPromiseLike(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Gives what `work` gives, or what `recover` makes of its failure, whether that comes now or later. */
export function orElse<T>(
  work: () => MaybePromise<T>,
  recover: (thrown: unknown) => T,
): MaybePromise<T> {
  try {
    const result = work();
    return isPromiseLike(result) ? result.then(undefined, recover) : result;
  } catch (thrown) {
    return recover(thrown);
  }
}
