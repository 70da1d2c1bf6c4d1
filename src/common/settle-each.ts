import { asError } from "./errors";
import { isPromiseLike, type MaybePromise } from "./promises";
import { RejectionHandler } from "./rejections";

/**
 * Waits for the items that are promises. One that rejects becomes its Error. The promises within an
 * item that has to wait for the others are handled.
 */
export function settleEach<Item>(
  items: readonly MaybePromise<Item>[],
): MaybePromise<readonly (Item | Error)[]> {
  if (!items.some(isPending)) return items as readonly Item[];
  const arrived: unknown[] = [];
  let pending = items.length;
  let rejections: RejectionHandler | undefined;
  const handleArrived = (): void => {
    if (pending > 0) (rejections ??= new RejectionHandler()).handleRows(arrived.splice(0));
  };
  const arrive = (value: Item | Error): Item | Error => {
    // Node reports a rejection only after this, and by then the items have often all come.
    if (--pending > 0 && arrived.push(value) === 1)
      queueMicrotask(() => process.nextTick(handleArrived));
    return value;
  };
  const fail = (error: unknown): Item | Error => arrive(asError(error));
  return Promise.all(
    items.map((it) => (isPending(it) ? Promise.resolve(it).then(arrive, fail) : arrive(it))),
  );
}

function isPending(item: unknown): item is PromiseLike<unknown> {
  return typeof item === "object" && isPromiseLike(item);
}
