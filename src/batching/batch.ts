import type { GraphQLResolveInfo } from "graphql";
import { asError } from "../common/errors";
import type { MaybePromise } from "../common/promises";
import { foldUuids, identityOf, isKey, type FoundKey, type KeyValue, type ToKey } from "./keys";

export interface BatchRequest {
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
}

export type ReadKey = (source: unknown, request: BatchRequest) => MaybePromise<KeyValue>;

/** What differs between the users of the loader. */
export interface BatchPlan<Item = unknown, Request = BatchRequest> {
  /** The resolver's name in the user's code. */
  readonly origin: string;
  /** For messages: the key's fields, what an item is called, and how to match in the other way. */
  readonly words: { readonly key?: string; readonly item: string; readonly otherwise?: string };
  readonly maxBatchSize?: number;
  /** The rows come in any order. Otherwise there is one result for each root, in order. */
  readonly byKey?: boolean;
  /** An item can have many rows. */
  readonly isList?: boolean;
  /** Null in place of the list means that there are no rows. */
  readonly acceptsNull?: boolean;
  /** Undefined if no row can match the item. */
  keyOf(item: Item, request: Request): KeyValue | undefined;
  /** Without it, two items are duplicates if their keys are the same. */
  identityOf?(item: Item, request: Request): unknown;
  /** What the resolver gets in place of the item. */
  rootOf?(item: Item, request: Request): unknown;
  call(roots: unknown[], request: Request): unknown;
  readonly keyOfRow?: ReadKey;
  /** A slower way to read it, for when some row matches nothing. */
  readonly exactKeyOfRow?: ReadKey;
  /** If the resolver may return a Map: the key that a root has in it, and the key of an entry. */
  readonly map?: { readonly ofRoot: ToKey; readonly ofEntry: ToKey };
}

/** The items of one call, and which of them are duplicates. */
export class Batch {
  /** One for each distinct identity. */
  readonly roots: unknown[] = [];
  /** For each item: its key, or its result if it is not part of the call. */
  readonly keys: FoundKey[];
  /** It has holes for the items that are not part of the call. */
  readonly identities: unknown[];
  hasCapitalUuids = false;

  constructor(
    readonly plan: BatchPlan,
    items: readonly unknown[],
    readonly request: BatchRequest,
  ) {
    this.keys = new Array<FoundKey>(items.length);
    this.identities = new Array<unknown>(items.length);
    // A Set costs half as much as a Map to each root's index, which most calls never need. V8 maps
    // fresh memory for a large one, at three times the cost, so many keys are spread over several.
    const sets: Set<unknown>[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      try {
        const key = (this.keys[index] = plan.keyOf(item, request));
        if (key === undefined) continue;
        const identity = plan.identityOf ? plan.identityOf(item, request) : identityOf(key);
        const root = plan.rootOf ? plan.rootOf(item, request) : item;
        const isSpread = items.length > 2500 && typeof identity === "string";
        const seen = (sets[isSpread ? identity.charCodeAt(identity.length - 1) : 0] ??= new Set());
        if (seen.size < seen.add(identity).size) this.roots.push(root);
        this.identities[index] = identity;
        this.hasCapitalUuids ||= foldUuids(identity) !== identity;
      } catch (error) {
        this.keys[index] = asError(error);
      }
    }
  }

  /** For each item that is part of the call: the index of its root. */
  slots(): number[] {
    const slots = new Map<unknown, number>();
    return this.identities.map((it) => slots.get(it) ?? slots.set(it, slots.size).get(it)!);
  }

  /** A result for each item, from `find` for those that are part of the call. */
  spread(find: (index: number) => unknown): readonly unknown[] {
    return this.keys.map((key, index) => {
      const result = isKey(key) ? find(index) : key;
      return result === undefined && this.plan.isList ? [] : result;
    });
  }

  error(message: string, remedy = ""): Error {
    return new Error(`${this.plan.origin} ${message} ${remedy}`.trim());
  }
}
