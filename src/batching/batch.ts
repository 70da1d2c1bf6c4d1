import { asError } from "../common/errors";
import { foldUuids, identityOf, isKey, type FoundKey } from "./keys";
import type { BatchPlan, BatchRequest } from "./plan";

/** The items of one call, and which of them are duplicates. */
export class Batch {
  /** One for each distinct item. */
  readonly roots: unknown[] = [];
  /** For each item: its key, or its result if it is not part of the call. */
  readonly keys: readonly FoundKey[];
  /** It has holes for the items that are not part of the call. */
  readonly identities: unknown[];
  hasCapitalUuids = false;

  constructor(
    readonly plan: BatchPlan,
    items: readonly unknown[],
    readonly request: BatchRequest,
  ) {
    // Half the cost of a Map to each root's index, which most calls never need.
    const seen = new Set<unknown>();
    this.identities = new Array<unknown>(items.length);
    this.keys = items.map((item, index) => {
      try {
        const key = plan.keyOf(item, request);
        if (key === undefined) return key;
        const identity = plan.identityOf ? plan.identityOf(item, request) : identityOf(key);
        const root = plan.rootOf ? plan.rootOf(item, request) : item;
        if (seen.add(identity).size > this.roots.length) this.roots.push(root);
        this.identities[index] = identity;
        this.hasCapitalUuids ||= foldUuids(identity) !== identity;
        return key;
      } catch (error) {
        return asError(error);
      }
    });
  }

  /** For each item that is part of the call: the index of its root. */
  slots(): number[] {
    const slots = new Map<unknown, number>();
    return this.identities.map((it) => slots.get(it) ?? slots.set(it, slots.size).get(it)!);
  }

  /** A result for each item, from `find` for those that are part of the call. */
  spread(find: (index: number) => unknown): readonly unknown[] {
    return this.keys.map((key, index) => (isKey(key) ? find(index) : key));
  }

  error(message: string, remedy = ""): Error {
    return new Error(`${this.plan.origin} ${message} ${remedy}`.trim());
  }
}
