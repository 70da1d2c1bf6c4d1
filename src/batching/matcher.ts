// Gives what one call returned to its items: by position, by the rows' keys, or from a Map.
import { asError } from "../common/errors";
import { isObject, kindOf } from "../common/instances";
import { loggerOf } from "../common/log";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { settleEach } from "../common/settle-each";
import { isPageSource } from "../model/relations";
import type { Batch, BatchPlan, ReadKey } from "./batch";
import { isComparable, isKey, prepareSearch, roughIdentityOf, type Keys } from "./keys";

type List = readonly unknown[];

export function match(batch: Batch, result: unknown, isReordered?: boolean): MaybePromise<List> {
  const { map, byKey, isList, acceptsNull, keyOfRow, words } = batch.plan;
  if (result instanceof Error) throw result;
  if (result === null && acceptsNull) return batch.spread(() => null);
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
    const hasLists = byKey && isList && items.some(Array.isArray);
    return andThen(hasLists ? settleEach(items.flat()) : items, (rows) =>
      andThen(keysOf(batch, rows), (keys) =>
        byKey ? matchByKey(batch, items, rows, keys) : matchInOrder(batch, rows, keys, isReordered),
      ),
    );
  });
}

function keysOf({ plan, request, keys }: Batch, rows: List): MaybePromise<Keys> {
  const { keyOfRow, exactKeyOfRow, byKey } = plan;
  if (!keyOfRow || (!byKey && rows.length === 1)) return [];
  const readAll = (read: ReadKey): MaybePromise<Keys> => {
    const found = rows.map((row) => {
      try {
        return row == null ? undefined : read(row, request);
      } catch (error) {
        return asError(error);
      }
    });
    const settled = settleEach(found);
    if (isPromiseLike(settled)) handleRejections(rows);
    return settled;
  };
  return andThen(readAll(keyOfRow), (rowKeys) => {
    const find = exactKeyOfRow && prepareSearch(keys, rowKeys);
    if (!find || rowKeys.every((it) => it === undefined || find(it) !== undefined)) return rowKeys;
    return andThen(readAll(exactKeyOfRow), (exact) =>
      exact.map((key, at) => (find(key) === undefined ? rowKeys[at] : key)),
    );
  });
}

/**
 * A row may lack its key, have an unrelated id, or replace the requested one. So a wrong order is
 * an error only if the rows are each other's, or if the resolver has reordered its own list.
 */
function matchInOrder(batch: Batch, rows: List, rowKeys: Keys, isReordered?: boolean): List {
  const { key, item, otherwise } = batch.plan.words;
  if (batch.plan.isList && rows.every(isSingleRow))
    throw batch.error(`returned one flat list of rows, but each ${item} needs a list.`, otherwise);
  // Not `rows` itself: a check of every result would skip its holes.
  const isOneEach = rows.length === batch.keys.length;
  if (isOneEach && !isReordered && rowKeys.every((it, at) => it === batch.keys[at]))
    return batch.spread((at) => rows[at]);

  const find = prepareSearch(batch.keys, rowKeys);
  const slots = batch.slots();
  const asked: unknown[] = [];
  slots.forEach((slot, index) => (asked[slot] ??= find(batch.keys[index])));
  const found = rowKeys.map(find);
  if (isReordered && rows.some((row, at) => row != null && found[at] !== asked[at])) {
    const message = `reordered its list of roots, so its results cannot be paired with their ${item}s. Sort a copy.`;
    throw batch.error(message, otherwise);
  }
  const misplaced = [...found.keys()].filter((at) => isKey(rowKeys[at]) && found[at] !== asked[at]);
  const index = misplaced.find((at) => found[at] !== undefined);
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
  const cause = rowKeys.find(isError);
  const unreadable = `returned a row whose key ${plan.words.key} cannot be read: ${cause?.message} Return the key's fields with each row.`;
  const stray = strays.find(isError) ?? (cause && batch.error(unreadable, plan.words.otherwise));
  // With one result for each root, as from DataLoader's `loadMany`, an Error fails only its own.
  const isOwn = (slot: number, index: number): boolean => {
    const item = items[slot];
    if (item == null || isError(item)) return true;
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
  if (given.length > 0 && !keys.every(isComparable) && given.every(isComparable)) {
    const message = `takes whole objects, so its Map must be keyed by them, but a key is ${kindOf([...result.keys()][0])}.`;
    throw batch.error(message, 'To key it by a property, take that first, as in @Roots("id").');
  }
  return andThen(settleEach([...result.values()]), (values) => {
    const [groups, strays] = group(batch, keys, values, given);
    handleRejections(strays);
    const slots = batch.slots();
    return batch.spread((index) => onlyOf(batch, groups[slots[index]!]!));
  });
}

/** The rows of each key, and those that have none of the keys. */
function group(batch: Batch, keys: Keys, rows: List, rowKeys: Keys): [List[], strays: List] {
  const find = prepareSearch(keys, rowKeys);
  // The last list has the strays.
  const lists = new Array<unknown[] | undefined>(keys.length + 1);
  // One item's rows mostly come together, and a slice is cheaper than pushing each.
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (end < rows.length && rowKeys[end] === rowKeys[start]) end++;
    if (rowKeys[start] === undefined) continue;
    const index = find(rowKeys[start]) ?? keys.length;
    if (!lists[index]) lists[index] = rows.slice(start, end);
    else for (let at = start; at < end; at++) lists[index].push(rows[at]);
  }
  const groups = keys.map((key, at) => lists[at] ?? lists[find(key) ?? at] ?? []);
  const missed = keys.filter((_, at) => groups[at]!.length === 0);
  const rough = new Set(missed.filter(isKey).map(roughIdentityOf));
  if (rough.size > 0 && rowKeys.some((key) => isKey(key) && rough.has(roughIdentityOf(key)))) {
    const { key, item } = batch.plan.words;
    const message = `returned a row whose key ${key} differs from that of a ${item} only in case, accents, spaces or zeros, and that ${item} got no row. If they are equal in your database, give the resolver the option compareBy, such as (value) => value.toLowerCase().`;
    warnOnce(batch, message);
  }
  return [groups, lists[keys.length] ?? []];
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

function isSingleRow(item: unknown): boolean {
  return isObject(item) && !isError(item) && !(Symbol.iterator in item) && !isPageSource(item);
}
