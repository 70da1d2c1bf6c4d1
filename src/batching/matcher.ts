// Gives what one call returned to its items: by position, by the rows' keys, or from a Map.
import { asError } from "../common/errors";
import { isObject, kindOf } from "../common/instances";
import { loggerOf } from "../common/log";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { isPageSource } from "../model/relations";
import type { Batch } from "./batch";
import { identityOf, isKey, prepareComparison, roughIdentityOf, type FoundKey } from "./keys";
import type { BatchPlan, ReadKey } from "./plan";

type List = readonly unknown[];
type Keys = readonly FoundKey[];

export function match(batch: Batch, result: unknown, isReordered?: boolean): MaybePromise<List> {
  const { map, byKey, isList, keyOfRow, words } = batch.plan;
  if (result instanceof Error) throw result;
  if (result instanceof Map && map) return matchEntries(batch, result);
  if (!Array.isArray(result)) {
    const message = `must return a list${map ? " or a Map" : ""}, but it returned ${kindOf(result)}.`;
    throw batch.error(message);
  }
  const { length } = batch.roots;
  if (!byKey && result.length !== length) {
    const message = `returned ${result.length} ${keyOfRow ? "rows" : "results"} for ${length} ${words.item}s. Return one for each, in their order, with null for a missing row.`;
    throw batch.error(message, words.otherwise);
  }
  return andThen(settleEach(result), (items) => {
    if (!byKey) {
      const keys = length > 1 ? keysOf(batch, items) : [];
      return andThen(keys, (found) => matchInOrder(batch, items, found, isReordered));
    }
    return andThen(isList && items.some(Array.isArray) ? settleEach(items.flat()) : items, (rows) =>
      andThen(keysOf(batch, rows), (keys) => matchByKey(batch, items, rows, keys)),
    );
  });
}

function keysOf(batch: Batch, rows: List): MaybePromise<Keys> {
  const { keyOfRow, exactKeyOfRow } = batch.plan;
  const first = keyOfRow ? readKeys(batch, rows, keyOfRow) : [];
  if (!exactKeyOfRow) return first;
  return andThen(first, (keys) => {
    const identify = prepareComparison(batch.keys, keys);
    const asked = new Set(batch.keys.map(identify));
    const isAsked = (key: FoundKey): boolean => isKey(key) && asked.has(identify(key));
    if (keys.every((key) => key === undefined || isAsked(key))) return keys;
    return andThen(readKeys(batch, rows, exactKeyOfRow), (exact) =>
      exact.map((key, at) => (isAsked(key) ? key : keys[at])),
    );
  });
}

function readKeys({ request }: Batch, rows: List, keyOfRow: ReadKey): MaybePromise<Keys> {
  const keys = settleEach<FoundKey>(
    rows.map((row) => {
      try {
        return isMissing(row) ? undefined : keyOfRow(row, request);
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
function matchInOrder(batch: Batch, rows: List, rowKeys: Keys, isReordered?: boolean): List {
  const { key, item, otherwise } = batch.plan.words;
  if (batch.plan.isList && rows.every(isSingleRow))
    throw batch.error(`returned one flat list of rows, but each ${item} needs a list.`, otherwise);
  const isOneEach = rows.length === batch.keys.length;
  if (isOneEach && !isReordered && rowKeys.every((it, at) => it === batch.keys[at])) return rows;

  const identify = prepareComparison(batch.keys, rowKeys);
  const slots = batch.slots();
  const asked: unknown[] = [];
  slots.forEach((slot, index) => (asked[slot] ??= identify(batch.keys[index])));
  const found = rowKeys.map(identify);
  const isInPlace = (at: number): boolean => isKey(rowKeys[at]) && found[at] === asked[at];
  if (isReordered && rows.some((row, at) => !isMissing(row) && !isInPlace(at))) {
    const message = `reordered its list of roots, so its results cannot be paired with their ${item}s. Sort a copy.`;
    throw batch.error(message, otherwise);
  }
  const misplaced = [...found.keys()].filter((at) => isKey(rowKeys[at]) && !isInPlace(at));
  const requested = new Set(misplaced.length > 0 ? asked : []);
  const index = misplaced.find((at) => requested.has(found[at]));
  if (index !== undefined) {
    const message = `is an ordered batch, but the row at index ${index} has the key ${key} of another ${item}. Return the rows in the order of the ${item}s. ${otherwise} If the row's own value is not the entity's key, leave it out of the row.`;
    const sorted = (all: List): string => JSON.stringify(misplaced.map((at) => all[at]).sort());
    if (sorted(found) === sorted(asked)) throw batch.error(message);
    warnOnce(batch, message);
  }
  return batch.spread((at) => rows[slots[at]!]);
}

function matchByKey(batch: Batch, items: List, rows: List, rowKeys: Keys): List {
  const { plan, keys, roots } = batch;
  const isOneEach = !plan.isList && !plan.identityOf && rows.length === roots.length;
  if (isOneEach && keys.every((key, at) => key === rowKeys[at] && isKey(key))) return rows;

  const [groups, strays] = group(batch, keys, rows, rowKeys);
  if (strays.length === 0 && !rows.some(isError))
    return batch.spread((index) => (plan.isList ? groups[index] : onlyOf(batch, groups[index]!)));

  handleRejections(rows);
  // A row that cannot be matched may belong in any list, or be any missing row.
  const cause = strays.map((at) => rowKeys[at]).find(isError);
  const unreadable = `returned a row whose key ${plan.words.key} cannot be read: ${cause?.message} Return the key's fields with each row.`;
  const stray =
    strays.map((at) => rows[at]).find(isError) ??
    (cause && batch.error(unreadable, plan.words.otherwise));
  // With one result for each root, as from DataLoader's `loadMany`, an Error fails only its own.
  const isOwn = (slot: number, index: number): boolean => {
    const item = items[slot];
    if (isMissing(item) || isError(item)) return true;
    if (!plan.isList) return item === groups[index]![0];
    return Array.isArray(item) && item.every((row, at) => row === groups[index]![at]);
  };
  const slots = batch.slots();
  const isTied = stray && items.length === roots.length && slots.every(isOwn);
  return batch.spread((index) => {
    const own = groups[index]!;
    const error = isTied ? [items[slots[index]!]].find(isError) : stray;
    return own.find(isError) ?? (plan.isList ? (error ?? own) : (onlyOf(batch, own) ?? error));
  });
}

function matchEntries(batch: Batch, result: Map<unknown, unknown>): MaybePromise<List> {
  const { ofRoot, ofEntry } = batch.plan.map!;
  const keys = batch.roots.map((root) => ofRoot(root));
  const given = [...result.keys()].map((key) => ofEntry(key));
  const isWhole = (key: FoundKey): boolean => isKey(key) && isObject(identityOf(key));
  if (given.length > 0 && keys.some(isWhole) && !given.some(isWhole)) {
    const message = `takes whole objects, so its Map must be keyed by them, but a key is ${kindOf([...result.keys()][0])}.`;
    throw batch.error(message, 'To key it by a property, take that first, as in @Roots("id").');
  }
  return andThen(settleEach([...result.values()]), (values) => {
    const [groups, strays] = group(batch, keys, values, given);
    if (strays.length > 0) handleRejections(values);
    const slots = batch.slots();
    return batch.spread((index) => onlyOf(batch, groups[slots[index]!]!));
  });
}

/** The rows of each key, and the indexes of those that have none of the keys. */
function group(batch: Batch, keys: Keys, rows: List, rowKeys: Keys): [List[], strays: number[]] {
  const identify = prepareComparison(keys, rowKeys);
  const asked = keys.map(identify);
  const indexes = new Map<unknown, number>();
  asked.forEach((identity, index) => indexes.set(identity, index));
  const lists = new Array<unknown[] | undefined>(keys.length);
  const strays: number[] = [];
  // One item's rows mostly come together.
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    const key = rowKeys[start];
    while (end < rows.length && rowKeys[end] === key) end++;
    const index = isKey(key) ? indexes.get(identify(key)) : undefined;
    if (index !== undefined && !lists[index]) lists[index] = rows.slice(start, end);
    else if (index !== undefined) for (let at = start; at < end; at++) lists[index]!.push(rows[at]);
    else if (key !== undefined) for (let at = start; at < end; at++) strays.push(at);
  }
  const missed: FoundKey[] = [];
  const groups = asked.map(
    (it, at) => lists[at] ?? lists[indexes.get(it)!] ?? (missed.push(keys[at]), []),
  );
  const rough = new Set(missed.filter(isKey).map(roughIdentityOf));
  if (rough.size > 0 && rowKeys.some((key) => isKey(key) && rough.has(roughIdentityOf(key)))) {
    const { key, item } = batch.plan.words;
    const message = `returned a row whose key ${key} differs from that of a ${item} only in case, accents, spaces or zeros, and that ${item} got no row. If they are equal in your database, give the resolver the option compareBy, such as (value) => value.toLowerCase().`;
    warnOnce(batch, message);
  }
  return [groups, strays];
}

function onlyOf(batch: Batch, rows: List): unknown {
  if (rows.every((row) => row === rows[0])) return rows[0];
  handleRejections(rows);
  const { key, item, otherwise } = batch.plan.words;
  const message = `returned two rows for one value of the key ${key}. Return at most one for each ${item}.`;
  return batch.error(message, batch.plan.byKey ? otherwise : "");
}

const warned = new WeakSet<BatchPlan>();

function warnOnce({ plan, request }: Batch, message: string): void {
  if (!warned.has(plan)) loggerOf(request.info.schema).warn(`${plan.origin} ${message}`);
  warned.add(plan);
}

function isError(value: unknown): value is Error {
  return value instanceof Error;
}

function isMissing(row: unknown): boolean {
  return row === null || row === undefined;
}

function isSingleRow(item: unknown): boolean {
  return isObject(item) && !isError(item) && !(Symbol.iterator in item) && !isPageSource(item);
}
