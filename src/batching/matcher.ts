// Gives what one call returned to its items: by position, by the rows' keys, or from a Map.
import { asError } from "../common/errors";
import { isObject, kindOf } from "../common/instances";
import { loggerOf } from "../common/log";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { isPageSource } from "../model/relations";
import {
  identityOf,
  isKey,
  plainComparison,
  prepareComparison,
  roughIdentityOf,
  type KeyValue,
} from "./keys";
import type { Batch, BatchPlan, BatchRequest, FoundKey, ReadKey } from "./plan";

type List = readonly unknown[];
type Keys = readonly FoundKey[];

const warned = new WeakSet<BatchPlan>();

export class Matcher {
  constructor(
    private readonly plan: BatchPlan,
    private readonly batch: Batch,
    private readonly request: BatchRequest,
  ) {}

  match(result: unknown, isReordered?: boolean): MaybePromise<List> {
    const { map, byKey, isList, keyOfRow, words } = this.plan;
    if (result instanceof Error) throw result;
    if (result instanceof Map && map) return this.fromMap(result);
    if (!Array.isArray(result))
      throw this.error(
        `must return a list${map ? " or a Map" : ""}, but it returned ${kindOf(result)}.`,
      );
    const { length } = this.batch.roots;
    if (!byKey && result.length !== length) {
      const message = `returned ${result.length} ${keyOfRow ? "rows" : "results"} for ${length} ${words.item}s. Return one for each, in their order, with null for a missing row.`;
      throw this.error(message, words.otherwise);
    }
    return andThen(settleEach(result), (items) => {
      if (!byKey) {
        const keys = length > 1 ? this.keysOf(items) : [];
        return andThen(keys, (found) => this.inOrder(items, found, isReordered));
      }
      return andThen(
        isList && items.some(Array.isArray) ? settleEach(items.flat()) : items,
        (rows) => andThen(this.keysOf(rows), (keys) => this.byKey(items, rows, keys)),
      );
    });
  }

  private keysOf(rows: List): MaybePromise<Keys> {
    const { keyOfRow, exactKeyOfRow } = this.plan;
    const first = keyOfRow ? this.read(rows, keyOfRow) : [];
    if (!exactKeyOfRow) return first;
    return andThen(first, (keys) => {
      const identify = prepareComparison(this.batch.keys, keys);
      const asked = new Set(this.batch.keys.filter(isKey).map(identify));
      const isAsked = (key: FoundKey): boolean => isKey(key) && asked.has(identify(key));
      if (keys.every((key) => key === undefined || isAsked(key))) return keys;
      return andThen(this.read(rows, exactKeyOfRow), (exact) =>
        exact.map((key, at) => (isAsked(key) ? key : keys[at])),
      );
    });
  }

  private read(rows: List, keyOfRow: ReadKey): MaybePromise<Keys> {
    const keys = settleEach<FoundKey>(
      rows.map((row) => {
        try {
          return row === null || row === undefined ? undefined : keyOfRow(row, this.request);
        } catch (error) {
          return asError(error);
        }
      }),
    );
    if (isPromiseLike(keys)) handleRejections(rows);
    return keys;
  }

  /**
   * A row may lack its key, have an unrelated id, or replace the requested one. So a wrong order is
   * an error only if the rows are each other's, or if the resolver has reordered its own list.
   */
  private inOrder(rows: List, rowKeys: Keys, isReordered?: boolean): List {
    const { key, item, otherwise } = this.plan.words;
    if (this.plan.isList && rows.every(isSingleRow))
      throw this.error(`returned one flat list of rows, but each ${item} needs a list.`, otherwise);
    const { keys, slots } = this.batch;
    if (rowKeys.length === 0 && !isReordered)
      return slots.length === rows.length ? rows : this.spread((slot) => rows[slot]);
    const identify = prepareComparison(keys, rowKeys);
    const found = rowKeys.map((it) => (isKey(it) ? identify(it) : undefined));
    const asked: unknown[] = [];
    for (let index = 0; index < slots.length; index++)
      if (slots[index] === asked.length) asked.push(identify(keys[index] as KeyValue));
    const isInPlace = (at: number): boolean => isKey(rowKeys[at]) && found[at] === asked[at];
    if (
      isReordered &&
      rows.some((row, at) => row !== null && row !== undefined && !isInPlace(at))
    ) {
      const message = `reordered its list of roots, so its results cannot be paired with their ${item}s. Sort a copy.`;
      throw this.error(message, otherwise);
    }
    const misplaced = [...found.keys()].filter((at) => isKey(rowKeys[at]) && !isInPlace(at));
    const requested = new Set(misplaced.length > 0 ? asked : []);
    const index = misplaced.find((at) => requested.has(found[at]));
    if (index !== undefined) {
      const message = `is an ordered batch, but the row at index ${index} has the key ${key} of another ${item}. Return the rows in the order of the ${item}s. ${otherwise} If the row's own value is not the entity's key, leave it out of the row.`;
      const sorted = (all: List): string => JSON.stringify(misplaced.map((at) => all[at]).sort());
      if (sorted(found) === sorted(asked)) throw this.error(message);
      this.warn(message);
    }
    return this.spread((slot) => rows[slot]);
  }

  private byKey(items: List, rows: List, rowKeys: Keys): List {
    const { isList, words } = this.plan;
    const { keys, roots, slots } = this.batch;
    const isOneEach = !isList && !this.plan.identityOf && rows.length === roots.length;
    if (isOneEach && keys.every((key, at) => isKey(key) && key === rowKeys[at])) return rows;

    const { groups, strays, hasErrors } = this.group(keys, rows, rowKeys);
    // A row that cannot be matched may belong in any list, or be any missing row.
    const cause = strays.map((at) => rowKeys[at]).find(isError);
    const unreadable = `returned a row whose key ${words.key} cannot be read: ${cause?.message} Return the key's fields with each row.`;
    const stray =
      strays.map((at) => rows[at]).find(isError) ??
      (cause && this.error(unreadable, words.otherwise));
    // With one result for each root, as from DataLoader's `loadMany`, an Error fails only its own.
    const isOwn = (slot: number, index: number): boolean => {
      const item = items[slot];
      if (item === null || item === undefined || isError(item)) return true;
      if (!isList) return item === groups[index]![0];
      return Array.isArray(item) && item.every((row, at) => row === groups[index]![at]);
    };
    const isTied = stray && items.length === roots.length && slots.every(isOwn);
    return this.spread((slot, index) => {
      const group = groups[index]!;
      const error = isTied ? [items[slot]].find(isError) : stray;
      const own = hasErrors ? group.find(isError) : undefined;
      return own ?? (isList ? (error ?? group) : (this.onlyOf(group) ?? error));
    });
  }

  private fromMap(result: Map<unknown, unknown>): MaybePromise<List> {
    const { ofRoot, ofEntry } = this.plan.map!;
    const keys = this.spread((slot) => ofRoot(this.batch.roots[slot])) as Keys;
    const given = [...result.keys()].map((key) => ofEntry(key));
    const isWhole = (key: FoundKey): boolean => isKey(key) && isObject(identityOf(key));
    if (given.length > 0 && keys.some(isWhole) && !given.some(isWhole)) {
      const message = `takes whole objects, so its Map must be keyed by them, but a key is ${kindOf([...result.keys()][0])}.`;
      throw this.error(message, 'To key it by a property, take that first, as in @Roots("id").');
    }
    return andThen(settleEach([...result.values()]), (values) => {
      const { groups } = this.group(keys, values, given);
      return this.spread((_slot, index) => this.onlyOf(groups[index]!));
    });
  }

  /** The rows of each key, and the indexes of those that have none of the keys. */
  private group(
    keys: Keys,
    rows: List,
    rowKeys: Keys,
  ): { groups: unknown[][]; strays: number[]; hasErrors: boolean } {
    const identify = prepareComparison(keys, rowKeys);
    // Mostly the keys are what the duplicates were found by, so they have an index already.
    let { slotByIdentity: index, slots } = this.batch;
    const isIndexed =
      keys === this.batch.keys && !this.plan.identityOf && identify === plainComparison;
    if (!isIndexed || this.batch.hasCapitalUuids) {
      const identities = keys.map((it) => (isKey(it) ? identify(it) : it));
      index = new Map(identities.map((it, at) => [it, at]));
      slots = identities.map((it) => index.get(it)!);
    }
    const lists = new Array<unknown[] | undefined>(keys.length);
    const strays: number[] = [];
    let hasErrors = false;
    for (let at = 0; at < rowKeys.length;) {
      // One item's rows mostly come together.
      const key = rowKeys[at];
      const start = at;
      do hasErrors ||= isError(rows[at]);
      while (++at < rowKeys.length && rowKeys[at] === key);
      const slot = isKey(key) ? index.get(identify(key)) : undefined;
      if (slot === undefined)
        for (let stray = start; key !== undefined && stray < at; stray++) strays.push(stray);
      else if (!lists[slot]) lists[slot] = rows.slice(start, at);
      else for (let next = start; next < at; next++) lists[slot].push(rows[next]);
    }
    const missed: FoundKey[] = [];
    const groups = slots.map(
      (slot, at) => (slot >= 0 && lists[slot]) || (missed.push(keys[at]), []),
    );
    if (strays.length > 0 || hasErrors) handleRejections(rows);

    const rough = new Set(warned.has(this.plan) ? [] : missed.filter(isKey).map(roughIdentityOf));
    if (rough.size > 0 && rowKeys.some((key) => isKey(key) && rough.has(roughIdentityOf(key)))) {
      const { key, item } = this.plan.words;
      this.warn(
        `returned a row whose key ${key} differs from that of a ${item} only in case, accents, spaces or zeros, and that ${item} got no row. If they are equal in your database, give the resolver the option compareBy, such as (value) => value.toLowerCase().`,
      );
    }
    return { groups, strays, hasErrors };
  }

  private onlyOf(group: List): unknown {
    if (group.every((row) => row === group[0])) return group[0];
    handleRejections(group);
    const { key, item, otherwise } = this.plan.words;
    const message = `returned two rows for one value of the key ${key}. Return at most one for each ${item}.`;
    return this.error(message, this.plan.byKey ? otherwise : "");
  }

  /** A result for each item, from `find` for those that are part of the call. */
  spread(find: (slot: number, index: number) => unknown): List {
    const { slots, keys } = this.batch;
    return slots.map((slot, index) => (slot < 0 ? keys[index] : find(slot, index)));
  }

  private warn(message: string): void {
    if (!warned.has(this.plan))
      loggerOf(this.request.info.schema).warn(this.error(message).message);
    warned.add(this.plan);
  }

  private error(message: string, remedy = ""): Error {
    return new Error(`${this.plan.origin} ${message} ${remedy}`.trim());
  }
}

function isError(value: unknown): value is Error {
  return value instanceof Error;
}

function isSingleRow(item: unknown): boolean {
  return isObject(item) && !isError(item) && !(Symbol.iterator in item) && !isPageSource(item);
}
