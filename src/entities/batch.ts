import { isObject, kindOf, type Row } from "../model/instances";
import type { MaybePromise } from "../model/promises";
import { awaitedKey } from "./awaited-key";
import { prepareIdentify } from "./identity";
import type { KeyPlan, ReferenceResolverPlan } from "./plan";

/** The references of one call, without duplicates. */
export class Batch {
  readonly references: Row[] = [];
  private readonly slots = new Map<unknown, number>();

  constructor(private readonly identify: (reference: Row) => unknown) {}

  /** Gives the position at which this reference's row will be. */
  add(reference: Row): number {
    const identity = this.identify(reference);
    let slot = this.slots.get(identity);
    if (slot === undefined) {
      slot = this.references.push(reference) - 1;
      this.slots.set(identity, slot);
    }
    return slot;
  }
}

export interface Batching {
  readonly start: () => Batch;
  /** Lines up what the resolver returned with the references: a row, null or an Error for each. */
  readonly align: (result: unknown, references: readonly Row[]) => MaybePromise<readonly unknown[]>;
}

const ABSENT = "\0absent";

export function prepareBatching(key: KeyPlan, resolver: ReferenceResolverPlan): Batching {
  const identify = prepareIdentify(resolver.identity, ABSENT);
  const match =
    resolver.batch === "ordered" ? matchByPosition(resolver) : matchByKey(key, resolver);
  return {
    start: () => new Batch(identify),
    align(result, references) {
      if (Array.isArray(result)) return match(result, references);
      // Null is also what a guard answers under `authMode: "null"`.
      if (result === null) return [];
      if (result instanceof Error) throw result;
      throw new Error(
        `${resolver.origin} is a batch resolver, so it must return a list, but it returned ${kindOf(result)}.`,
      );
    },
  };
}

type Match = (
  rows: readonly unknown[],
  references: readonly Row[],
) => MaybePromise<readonly unknown[]>;

function matchByPosition({ origin }: ReferenceResolverPlan): Match {
  return (rows, references) => {
    if (rows.length === references.length) return rows;
    throw new Error(
      `${origin} is an ordered batch, but it returned ${rows.length} rows for ${references.length} references. ` +
        "Return one item for each, with null for a missing row, or use batch: true to match rows by key.",
    );
  };
}

function matchByKey(key: KeyPlan, { origin }: ReferenceResolverPlan): Match {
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

  return (rows, references) => {
    const found = new Map<unknown, unknown>();
    // A row that cannot be placed may be any of the missing ones, so none of those is "not found".
    let otherwise: Error | null = null;
    const place = (row: unknown, identity: unknown): void => {
      const earlier = found.get(identity);
      found.set(identity, earlier === undefined || earlier === row ? row : twice());
    };
    const giveUp = (cause: unknown): void => void (otherwise ??= unreadable(cause));
    const placeLater = (row: unknown): Promise<void> =>
      awaitedKey(row, key.shape)
        .then((awaited) => place(row, identifyReference(awaited)))
        .catch(giveUp);
    const lineUp = (): unknown[] =>
      references.map((reference) => found.get(identifyReference(reference)) ?? otherwise);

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
