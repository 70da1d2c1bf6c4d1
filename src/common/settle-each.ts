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
  const settled = [...items] as (Item | Error)[];
  const arrived: unknown[] = items.filter((item) => !isPending(item));
  let pending = items.length - arrived.length;
  let rejections: RejectionHandler | undefined;
  // Node reports a rejection only after this, and by then the items have often all come.
  const handleArrived = (): void =>
    queueMicrotask(() =>
      process.nextTick(() => {
        if (pending > 0) (rejections ??= new RejectionHandler()).handleRows(arrived.splice(0));
      }),
    );
  if (arrived.length > 0) handleArrived();
  return new Promise((resolve) => {
    items.forEach((item, at) => {
      if (!isPending(item)) return;
      const arrive = (value: Item | Error): void => {
        settled[at] = value;
        if (--pending === 0) resolve(settled);
        else if (arrived.push(value) === 1) handleArrived();
      };
      Promise.resolve(item).then(arrive, (error) => arrive(asError(error)));
    });
  });
}

function isPending(item: unknown): boolean {
  return typeof item === "object" && isPromiseLike(item);
}
