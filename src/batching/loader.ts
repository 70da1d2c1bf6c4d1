// Loads a list of references, foreign keys or parents: it removes the duplicates, splits the rest
// into calls, and gives each item its row, nothing, or an Error. It never throws or rejects.
import { asError } from "../common/errors";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { Batch } from "./batch";
import { foldUuids } from "./keys";
import { match } from "./matcher";
import type { BatchPlan, BatchRequest } from "./plan";
import { watchOrder } from "./roots";

export function load<Item, Request extends BatchRequest>(
  plan: BatchPlan<Item, Request>,
  items: readonly Item[],
  request: Request,
): MaybePromise<readonly unknown[]> {
  const batch = new Batch(plan, items, request);
  const parts = split(batch);
  if (parts.length <= 1) return call(batch);
  const results: unknown[] = [...batch.keys];
  const calls = parts.map((indexes) => {
    const part = indexes.map((index) => items[index]);
    return andThen(call(new Batch(plan, part, request)), (rows) =>
      indexes.map((index, at) => (results[index] = rows[at])),
    );
  });
  return andThen(settleEach(calls), () => results);
}

/**
 * The indexes of each call's items, if one call may not do. Two spellings of a UUID go in different
 * calls: one store answers each with the same rows, and another knows only one of them.
 */
function split({ plan, roots, identities, hasCapitalUuids }: Batch): number[][] {
  if (roots.length <= (plan.maxBatchSize ?? Infinity) && !hasCapitalUuids) return [];
  const parts: number[][] = [];
  const partByIdentity = new Map<unknown, number[]>();
  const spellings = new Map<unknown, number>();
  const open: { size: number; indexes: number[] }[] = [];
  identities.forEach((identity, index) => {
    if (partByIdentity.get(identity)?.push(index)) return;
    const spelling = spellings.get(foldUuids(identity)) ?? 0;
    spellings.set(foldUuids(identity), spelling + 1);
    if (!open[spelling] || open[spelling].size === plan.maxBatchSize)
      parts.push((open[spelling] = { size: 0, indexes: [] }).indexes);
    open[spelling].size++;
    open[spelling].indexes.push(index);
    partByIdentity.set(identity, open[spelling].indexes);
  });
  return parts;
}

function call(batch: Batch): MaybePromise<readonly unknown[]> {
  const { plan, request } = batch;
  if (batch.roots.length === 0) return batch.keys;
  let returned: unknown;
  const fail = (thrown: unknown): readonly unknown[] => {
    handleRejections(returned);
    const error = asError(thrown);
    return batch.spread(() => error);
  };
  try {
    // The resolver gets its own list, so it may change it.
    const roots = [...batch.roots];
    const isReordered = plan.byKey ? undefined : watchOrder(roots, batch.roots);
    const results = andThen(plan.call(roots, request), (value) =>
      match(batch, (returned = value), isReordered?.()),
    );
    return isPromiseLike(results) ? results.then(undefined, fail) : results;
  } catch (error) {
    return fail(error);
  }
}
