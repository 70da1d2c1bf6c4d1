import type { GraphQLResolveInfo } from "graphql";
import { kindOf, type Row } from "../common/instances";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { asError } from "./errors";
import { prepareIdentify } from "./identity";
import type { KeyPlan, ReferenceResolverPlan } from "./plan";
import { dependsOnFullRead, prepareIdentifyRow, type IdentifyRow } from "./row-keys";
import { Slots } from "./slots";

/** The representations of one call, without duplicates. */
export class Batch {
  readonly representations: Row[] = [];
  private readonly identities: unknown[] = [];
  private readonly slots: Slots;

  constructor(
    private readonly identify: (representation: Row) => unknown,
    expected: number,
  ) {
    this.slots = new Slots(expected);
  }

  /** Rows often come in the order in which they were asked for, which `likely` stands for. */
  slotOf(identity: unknown, likely: number): number | undefined {
    if (likely < this.identities.length && this.identities[likely] === identity) return likely;
    return this.slots.mapFor(identity).get(identity);
  }

  /** Gives the position at which this representation's row will be. */
  add(representation: Row): number {
    const identity = this.identify(representation);
    const map = this.slots.mapFor(identity);
    let slot = map.get(identity);
    if (slot === undefined) {
      slot = this.representations.push(representation) - 1;
      this.identities.push(identity);
      map.set(identity, slot);
    }
    return slot;
  }
}

/** The request that a batch is part of. */
interface Caller {
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
}

/** Which of the keys that were asked for a row has: its slot, none, or why that cannot be told. */
type Place = number | undefined | Error;

/** The distinct keys of a batch. References that differ only in required values share one. */
interface Keys {
  readonly batch: Batch;
  /** For each reference, the slot of its key. Absent if that is its own position. */
  readonly shared?: readonly number[];
}

/** Makes the batches of one key, and matches what their resolver returns with them. */
export class Batching {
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
    // Null is also what a guard answers under `authMode: "null"`.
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
      andThen(this.placesOf(rows, keys.batch, caller), (places) =>
        isOrdered ? this.checkOrder(rows, places, keys) : this.matchByKey(rows, places, keys),
      ),
    );
  }

  private keysOf(references: Batch): Keys {
    if (this.resolver.identity === this.key.shape) return { batch: references };
    const batch = new Batch(this.identifyKey, references.representations.length);
    return { batch, shared: references.representations.map((it) => batch.add(it)) };
  }

  private placesOf(
    rows: readonly unknown[],
    keys: Batch,
    caller: Caller,
  ): MaybePromise<readonly Place[]> {
    const { identifyRow, identifyRowFully } = this;
    return andThen(placeEach(rows, identifyRow, keys, caller), (places) => {
      if (!identifyRowFully || rows.every((row, at) => !isRow(row) || isSlot(places[at])))
        return places;
      return andThen(placeEach(rows, identifyRowFully, keys, caller), (better) =>
        better.map((place, at) => (isSlot(place) ? place : places[at])),
      );
    });
  }

  /**
   * A row need not have its key, may have an id of its own, and may stand in for another. So only
   * exactly the rows that were asked for can be told to be out of order.
   */
  private checkOrder(
    rows: readonly unknown[],
    places: readonly Place[],
    { shared }: Keys,
  ): readonly unknown[] {
    const at = places.findIndex((place, index) => place !== (shared?.[index] ?? index));
    if (at < 0 || !places.every(isSlot)) return rows;
    const asked = shared?.toSorted((a, b) => a - b);
    const sorted = places.toSorted((a, b) => a - b);
    if (sorted.some((place, index) => place !== (asked?.[index] ?? index))) return rows;
    throw new Error(
      `${this.resolver.origin} is an ordered batch, but the row at index ${at} has the key "${this.key.fields}" of another reference. ` +
        "Return the rows in the order of the references, or use batch: true to match rows by key. " +
        "If the row's own value is not the entity's key, leave it out of the row.",
    );
  }

  private matchByKey(
    rows: readonly unknown[],
    places: readonly Place[],
    { batch, shared }: Keys,
  ): unknown[] {
    const found: unknown[] = batch.representations.map(() => undefined);
    // A row that cannot be placed may be any of the missing ones, so none of those is "not found".
    let otherwise: Error | undefined;
    rows.forEach((row, at) => {
      const place = places[at];
      if (isSlot(place))
        found[place] = found[place] === undefined || found[place] === row ? row : this.twice();
      else if (place) otherwise ??= this.unreadable(place);
      else if (row instanceof Error) otherwise ??= row;
    });
    const lined = shared?.map((slot) => found[slot]) ?? found;
    return otherwise ? lined.map((row) => row ?? otherwise) : lined;
  }

  private twice(): Error {
    return new Error(
      `${this.resolver.origin} returned two rows for one value of the key "${this.key.fields}". Return each entity once, ${orOrdered}`,
    );
  }

  private unreadable(cause: Error): Error {
    return new Error(
      `${this.resolver.origin} returned a row whose key "${this.key.fields}" cannot be read. Return the key's fields with each row, ${orOrdered}`,
      { cause },
    );
  }
}

const orOrdered = 'or use batch: "ordered" to match rows by position.';

function placeEach(
  rows: readonly unknown[],
  identify: IdentifyRow,
  keys: Batch,
  { context, info }: Caller,
): MaybePromise<readonly Place[]> {
  const slotLater = (identity: unknown): MaybePromise<Place> =>
    andThen(identity, (it) => keys.slotOf(it, Infinity));
  const places = rows.map((row, at) => {
    try {
      if (!isRow(row)) return undefined;
      const identity = identify(row, context, info);
      return typeof identity === "string" ? keys.slotOf(identity, at) : slotLater(identity);
    } catch (error) {
      return asError(error);
    }
  });
  return settleEach(places);
}

/** Waits for the items that are promises. One that rejects becomes its Error. */
export function settleEach<Item>(
  items: readonly MaybePromise<Item>[],
): MaybePromise<readonly (Item | Error)[]> {
  if (!items.some((item) => typeof item === "object" && isPromiseLike(item)))
    return items as readonly Item[];
  return Promise.all(items.map((item) => Promise.resolve(item).catch(asError)));
}

function isRow(item: unknown): boolean {
  return item !== null && item !== undefined && !(item instanceof Error);
}

function isSlot(place: Place): place is number {
  return typeof place === "number";
}
