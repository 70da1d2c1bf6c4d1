// Loads a list of references, foreign keys or parents: it removes the duplicates, splits the rest
// into calls, and gives each item its row, nothing, or an Error. It never throws or rejects.
import { asError } from "../common/errors";
import { groupBy } from "../common/maps";
import { andThen, isPromiseLike, orElse, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { Batch, type BatchPlan, type BatchRequest } from "./batch";
import { foldUuids } from "./keys";
import { match } from "./matcher";
import { watchOrder } from "./roots";

export function load<Item, Request extends BatchRequest>(
  plan: BatchPlan<Item, Request>,
  items: readonly Item[],
  request: Request,
): MaybePromise<readonly unknown[]> {
  const batch = new Batch(plan, items, request);
  const parts = split(batch);
  if (parts.length <= 1) return call(batch);
  const results = new Array<unknown>(items.length);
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
  const { maxBatchSize = Infinity } = plan;
  if (roots.length <= maxBatchSize && !hasCapitalUuids) return [];
  const calls = new Map<unknown, string>();
  [...groupBy(new Set(Object.values(identities)), foldUuids).values()].forEach((spellings, at) => {
    const chunk = Math.floor(at / maxBatchSize);
    spellings.forEach((identity, spelling) => calls.set(identity, `${chunk} ${spelling}`));
  });
  return [...groupBy(identities.keys(), (index) => calls.get(identities[index])).values()];
}

function call(batch: Batch): MaybePromise<readonly unknown[]> {
  if (batch.roots.length === 0) return batch.spread(() => undefined);
  // The resolver gets its own list, so it may change it.
  const roots = [...batch.roots];
  const isReordered = batch.plan.byKey ? undefined : watchOrder(roots, batch.roots);
  let returned: unknown;
  const fail = (thrown: unknown): readonly unknown[] => {
    handleRejections(returned);
    const error = asError(thrown);
    return batch.spread(() => error);
  };
  const finish = (value: unknown): MaybePromise<readonly unknown[]> =>
    orElse(() => match(batch, (returned = value), isReordered?.()), fail);
  try {
    const value = batch.plan.call(roots, batch.request);
    return isPromiseLike(value) ? Promise.resolve(value).then(finish, fail) : finish(value);
  } catch (error) {
    return fail(error);
  }
}
