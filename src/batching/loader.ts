// Loads a list of references, foreign keys or parents: it removes the duplicates, splits the rest
// into calls, and gives each item its row, nothing, or an Error. It never throws or rejects.
import { asError } from "../common/errors";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { foldUuids, identityOf } from "./keys";
import { Matcher } from "./matcher";
import type { Batch, BatchPlan, BatchRequest, FoundKey } from "./plan";
import { watchOrder } from "./roots";

export class Loader<Item, Request extends BatchRequest> {
  constructor(private readonly plan: BatchPlan<Item, Request>) {}

  load(items: readonly Item[], request: Request): MaybePromise<readonly unknown[]> {
    const batch = this.distinct(items, request);
    const { maxBatchSize = Infinity } = this.plan;
    if (batch.roots.length <= maxBatchSize && !batch.hasCapitalUuids)
      return this.call(batch, request);

    const parts = split(batch, maxBatchSize);
    const calls = parts.map((indexes) => {
      const part = indexes.map((index) => items[index]!);
      return this.call(parts.length === 1 ? batch : this.distinct(part, request), request);
    });
    return andThen(settleEach(calls), (lists) => {
      const results = new Array<unknown>(items.length);
      parts.forEach((indexes, part) =>
        indexes.forEach((index, at) => (results[index] = (lists[part] as unknown[])[at])),
      );
      return results;
    });
  }

  /** One call with the items as they are, where looking for duplicates would cost more than it saves. */
  loadAll(roots: unknown[], request: Request): MaybePromise<readonly unknown[]> {
    const [slots, keys] = [roots.map((_, at) => at), roots.map(() => null)];
    return this.call(
      { roots, slots, keys, slotByIdentity: new Map(), hasCapitalUuids: false },
      request,
    );
  }

  private distinct(items: readonly Item[], request: Request): Batch {
    const { plan } = this;
    const roots: unknown[] = [];
    const slotByIdentity = new Map<unknown, number>();
    const slots = items.map(() => -1);
    let hasCapitalUuids = false;
    const keys = items.map((item, index): FoundKey => {
      try {
        const key = plan.keyOf(item, request);
        if (key === undefined) return key;
        const identity = plan.identityOf ? plan.identityOf(item, request) : identityOf(key);
        let slot = slotByIdentity.get(identity);
        if (slot === undefined) {
          slotByIdentity.set(identity, (slot = roots.push(plan.rootOf(item, request)) - 1));
          hasCapitalUuids ||= foldUuids(identity) !== identity;
        }
        slots[index] = slot;
        return key;
      } catch (error) {
        return asError(error);
      }
    });
    return { roots, slotByIdentity, hasCapitalUuids, slots, keys };
  }

  private call(batch: Batch, request: Request): MaybePromise<readonly unknown[]> {
    if (batch.roots.length === 0) return batch.keys;
    const matcher = new Matcher(this.plan, batch, request);
    let returned: unknown;
    const fail = (thrown: unknown): readonly unknown[] => {
      handleRejections(returned);
      const error = asError(thrown);
      return matcher.spread(() => error);
    };
    try {
      // The resolver gets its own list, so it may change it.
      const roots = [...batch.roots];
      const isReordered = this.plan.byKey
        ? undefined
        : watchOrder(roots, batch.roots, !this.plan.takesRoots);
      const results = andThen(this.plan.call(roots, request), (value) =>
        matcher.match((returned = value), isReordered?.()),
      );
      return isPromiseLike(results) ? results.then(undefined, fail) : results;
    } catch (error) {
      return fail(error);
    }
  }
}

/**
 * The indexes of each call's items. Two spellings of a UUID go in different calls: one store
 * answers each with the same rows, and another knows only one of them.
 */
function split({ slotByIdentity, slots }: Batch, maxBatchSize: number): number[][] {
  const parts: number[][] = [];
  const spellings = new Map<unknown, number>();
  const open: { size: number; indexes: number[] }[] = [];
  const partOfSlot = [...slotByIdentity.keys()].map(foldUuids).map((folded) => {
    const spelling = spellings.get(folded) ?? 0;
    spellings.set(folded, spelling + 1);
    if (!open[spelling] || open[spelling].size === maxBatchSize)
      parts.push((open[spelling] = { size: 0, indexes: [] }).indexes);
    open[spelling].size++;
    return open[spelling].indexes;
  });
  slots.forEach((slot, index) => partOfSlot[Math.max(slot, 0)]!.push(index));
  return parts;
}
