import { isPromiseLike, type MaybePromise } from "./promises";
import { asError } from "./errors";

/** Waits for the items that are promises. One that rejects becomes its Error. */
export function settleEach<Item>(
  items: readonly MaybePromise<Item>[],
): MaybePromise<readonly (Item | Error)[]> {
  if (!items.some((item) => typeof item === "object" && isPromiseLike(item)))
    return items as readonly Item[];
  return Promise.all(items.map((item) => Promise.resolve(item).catch(asError)));
}
