import { isObject, kindOf, type Row } from "../common/instances";
import type { MaybePromise } from "../common/promises";
import { awaitedKey } from "./awaited-key";
import { prepareIdentify } from "./identity";
import type { KeyPlan, ReferenceResolverPlan } from "./plan";
import { Slots } from "./slots";

/** The references of one call, without duplicates. */
export class Batch {
  readonly references: Row[] = [];
  private readonly slots: Slots;

  constructor(
    private readonly identify: (reference: Row) => unknown,
    expected: number,
  ) {
    this.slots = new Slots(expected);
  }

  slotOf(identity: unknown): number | undefined {
    return this.slots.mapFor(identity).get(identity);
  }

  /** Gives the position at which this reference's row will be. */
  add(reference: Row): number {
    const identity = this.identify(reference);
    const map = this.slots.mapFor(identity);
    let slot = map.get(identity);
    if (slot === undefined) {
      slot = this.references.push(reference) - 1;
      map.set(identity, slot);
    }
    return slot;
  }
}

export interface Batching {
  readonly start: (expected: number) => Batch;
  /** Lines up what the resolver returned with the references: a row, nothing or an Error for each. */
  readonly align: (result: unknown, batch: Batch) => MaybePromise<readonly unknown[]>;
}

const ABSENT = "\0absent";

export function prepareBatching(key: KeyPlan, resolver: ReferenceResolverPlan): Batching {
  const identify = prepareIdentify(resolver.identity, ABSENT);
  const match =
    resolver.batch === "ordered" ? matchByPosition(resolver) : matchByKey(key, resolver);
  return {
    start: (expected) => new Batch(identify, expected),
    align(result, batch) {
      if (Array.isArray(result)) return match(result, batch);
      // Null is also what a guard answers under `authMode: "null"`.
      if (result === null) return [];
      if (result instanceof Error) throw result;
      throw new Error(
        `${resolver.origin} is a batch resolver, so it must return a list, but it returned ${kindOf(result)}.`,
      );
    },
  };
}

type Match = (rows: readonly unknown[], batch: Batch) => MaybePromise<readonly unknown[]>;

function matchByPosition({ origin }: ReferenceResolverPlan): Match {
  return (rows, { references }) => {
    if (rows.length === references.length) return rows;
    throw new Error(
      `${origin} is an ordered batch, but it returned ${rows.length} rows for ${references.length} references. ` +
        "Return one item for each, with null for a missing row, or use batch: true to match rows by key.",
    );
  };
}

function matchByKey(
  key: KeyPlan,
  { origin, identity: distinguishing }: ReferenceResolverPlan,
): Match {
  const identifyReference = prepareIdentify(key.shape, ABSENT);
  const identifyRow = prepareIdentify(key.shape);
  const remedy = 'or use batch: "ordered" to match rows by position.';
  const twice = (): Error =>
    new Error(
      `${origin} returned two rows for one value of the key "${key.fields}". Return each entity once, ${remedy}`,
    );
  const unreadable = (cause: unknown): Error =>
    new Error(
      `${origin} returned a row whose key "${key.fields}" cannot be read. Return the key's fields with each row, ${remedy}`,
      { cause },
    );

  return (rows, batch) => {
    // References that differ only in required values share a row.
    const byKey =
      distinguishing === key.shape ? batch : new Batch(identifyReference, batch.references.length);
    const shared = byKey === batch ? undefined : batch.references.map((it) => byKey.add(it));
    const found: unknown[] = byKey.references.map(() => undefined);
    // A row that cannot be placed may be any of the missing ones, so none of those is "not found".
    let otherwise: Error | null = null;
    const place = (row: unknown, identity: unknown): void => {
      const slot = byKey.slotOf(identity);
      if (slot === undefined) return;
      found[slot] = found[slot] === undefined || found[slot] === row ? row : twice();
    };
    const giveUp = (cause: unknown): void => void (otherwise ??= unreadable(cause));
    const placeLater = (row: unknown): Promise<void> =>
      awaitedKey(row, key.shape)
        .then((awaited) => place(row, identifyReference(awaited)))
        .catch(giveUp);
    const lineUp = (): unknown[] => {
      const lined = shared?.map((slot) => found[slot]) ?? found;
      return otherwise ? lined.map((row) => row ?? otherwise) : lined;
    };

    const pending: Promise<void>[] = [];
    for (const row of rows) {
      if (row === null || row === undefined) continue;
      if (row instanceof Error) {
        otherwise ??= row;
        continue;
      }
      try {
        const identity = isObject(row) ? identifyRow(row) : undefined;
        if (identity === undefined) pending.push(placeLater(row));
        else place(row, identity);
      } catch (error) {
        giveUp(error);
      }
    }
    return pending.length === 0 ? lineUp() : Promise.all(pending).then(lineUp);
  };
}
