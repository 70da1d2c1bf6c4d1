import type { GraphQLResolveInfo } from "graphql";
import type { MaybePromise } from "../common/promises";
import type { KeyValue } from "./keys";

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
  readonly map?: { ofRoot(root: unknown): KeyValue; ofEntry(key: unknown): KeyValue };
}
