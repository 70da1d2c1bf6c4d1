import type { GraphQLResolveInfo } from "graphql";
import { kindOf, type Row } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";
import { Batch } from "./batch";
import { asError } from "../common/errors";
import { prepareIdentify } from "./identity";
import type { KeyPlan, ReferenceResolverPlan } from "./plan";
import { dependsOnFullRead, prepareIdentifyRow, type IdentifyRow } from "./row-keys";
import { settleEach } from "../common/settle-each";

/** The request that a batch is part of. */
interface Caller {
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
}

/** The slot of a row's key, undefined if it was not requested, or an Error if it cannot be read. */
type RowSlot = number | undefined | Error;

/** The distinct keys of a batch. References that differ only in required values share one. */
interface Keys {
  readonly batch: Batch;
  /** For each reference, the slot of its key. Absent if that is its own position. */
  readonly shared?: readonly number[];
}

/** Makes the batches of one key, and matches what their resolver returns with them. */
export class BatchMatcher {
  private readonly identify: (representation: Row) => unknown;
  private readonly identifyKey: (representation: Row) => unknown;
  private readonly identifyRow: IdentifyRow;
  private readonly identifyRowFully: IdentifyRow | undefined;

  constructor(
    private readonly key: KeyPlan,
    private readonly resolver: ReferenceResolverPlan,
  ) {
    this.identify = prepareIdentify(resolver.identity);
    this.identifyKey = prepareIdentify(key.shape);
    this.identifyRow = prepareIdentifyRow(key.shape, resolver, false);
    if (dependsOnFullRead(key.shape))
      this.identifyRowFully = prepareIdentifyRow(key.shape, resolver, true);
  }

  start(expected: number): Batch {
    return new Batch(this.identify, expected);
  }

  /** Lines up what the resolver returned with the references: a row, nothing or an Error for each. */
  align(result: unknown, batch: Batch, caller: Caller): MaybePromise<readonly unknown[]> {
    // Null is also what a guard returns under `authMode: "null"`.
    if (result === null) return [];
    if (result instanceof Error) throw result;
    const { origin } = this.resolver;
    if (!Array.isArray(result)) {
      throw new Error(
        `${origin} is a batch resolver, so it must return a list, but it returned ${kindOf(result)}.`,
      );
    }
    const isOrdered = this.resolver.batch === "ordered";
    const { length } = batch.representations;
    if (isOrdered && result.length !== length) {
      throw new Error(
        `${origin} is an ordered batch, but it returned ${result.length} rows for ${length} references. ` +
          "Return one item for each, with null for a missing row, or use batch: true to match rows by key.",
      );
    }
    if (isOrdered && length === 1) return result as unknown[];
    const keys = this.keysOf(batch);
    return andThen(settleEach(result), (rows) =>
      andThen(this.findSlots(rows, keys.batch, caller), (slots) =>
        isOrdered ? this.checkOrder(rows, slots, keys) : this.matchByKey(rows, slots, keys),
      ),
    );
  }

  private keysOf(references: Batch): Keys {
    if (this.resolver.identity === this.key.shape) return { batch: references };
    const batch = new Batch(this.identifyKey, references.representations.length);
    return { batch, shared: references.representations.map((it) => batch.add(it)) };
  }

  private findSlots(
    rows: readonly unknown[],
    keys: Batch,
    caller: Caller,
  ): MaybePromise<readonly RowSlot[]> {
    const { identifyRow, identifyRowFully } = this;
    return andThen(slotOfEach(rows, identifyRow, keys, caller), (slots) => {
      if (!identifyRowFully || rows.every((row, at) => !isRow(row) || isSlot(slots[at])))
        return slots;
      return andThen(slotOfEach(rows, identifyRowFully, keys, caller), (better) =>
        better.map((slot, at) => (isSlot(slot) ? slot : slots[at])),
      );
    });
  }

  /**
   * A row may lack its key, have an unrelated id, or replace the requested one. So a wrong order is
   * reported only if the rows are exactly those that were requested.
   */
  private checkOrder(
    rows: readonly unknown[],
    slots: readonly RowSlot[],
    { shared }: Keys,
  ): readonly unknown[] {
    const at = slots.findIndex((slot, index) => slot !== (shared?.[index] ?? index));
    if (at < 0 || !slots.every(isSlot)) return rows;
    const requested = shared?.toSorted((a, b) => a - b);
    const sorted = slots.toSorted((a, b) => a - b);
    if (sorted.some((slot, index) => slot !== (requested?.[index] ?? index))) return rows;
    throw new Error(
      `${this.resolver.origin} is an ordered batch, but the row at index ${at} has the key "${this.key.fields}" of another reference. ` +
        "Return the rows in the order of the references, or use batch: true to match rows by key. " +
        "If the row's own value is not the entity's key, leave it out of the row.",
    );
  }

  private matchByKey(
    rows: readonly unknown[],
    slots: readonly RowSlot[],
    { batch, shared }: Keys,
  ): unknown[] {
    const found: unknown[] = batch.representations.map(() => undefined);
    // A row that cannot be matched may be any of the missing ones, so none of those is "not found".
    let fallback: Error | undefined;
    rows.forEach((row, at) => {
      const slot = slots[at];
      if (isSlot(slot))
        found[slot] =
          found[slot] === undefined || found[slot] === row ? row : this.duplicateError();
      else if (slot) fallback ??= this.unreadableKeyError(slot);
      else if (row instanceof Error) fallback ??= row;
    });
    const aligned = shared?.map((slot) => found[slot]) ?? found;
    return fallback ? aligned.map((row) => row ?? fallback) : aligned;
  }

  private duplicateError(): Error {
    return new Error(
      `${this.resolver.origin} returned two rows for one value of the key "${this.key.fields}". Return each entity once, ${orOrdered}`,
    );
  }

  private unreadableKeyError(cause: Error): Error {
    return new Error(
      `${this.resolver.origin} returned a row whose key "${this.key.fields}" cannot be read. Return the key's fields with each row, ${orOrdered}`,
      { cause },
    );
  }
}

const orOrdered = 'or use batch: "ordered" to match rows by position.';

function slotOfEach(
  rows: readonly unknown[],
  identify: IdentifyRow,
  keys: Batch,
  { context, info }: Caller,
): MaybePromise<readonly RowSlot[]> {
  const slotLater = (identity: unknown): MaybePromise<RowSlot> =>
    andThen(identity, (it) => keys.slotOf(it, Infinity));
  const slots = rows.map((row, at) => {
    try {
      if (!isRow(row)) return undefined;
      const identity = identify(row, context, info);
      return typeof identity === "string" ? keys.slotOf(identity, at) : slotLater(identity);
    } catch (error) {
      return asError(error);
    }
  });
  return settleEach(slots);
}

function isRow(item: unknown): boolean {
  return item !== null && item !== undefined && !(item instanceof Error);
}

function isSlot(slot: RowSlot): slot is number {
  return typeof slot === "number";
}
