// What a database does with a page, for rows in memory.
import { types } from "node:util";
import { isObject, kindOf, type Row } from "../common/instances";
import type { ColumnKind } from "../model/relations";
import type { Condition } from "./conditions";
import { digitsOf } from "./cursors";
import { readersByKinds, type AnyPage, type SortedPage } from "./page";

/**
 * Filters, sorts and cuts an array for a connection's resolver, and leaves the array as it is. The
 * result also gives the connection its `totalCount`. Text is sorted by code point.
 */
export function pageRows<Item extends object>(rows: readonly Item[], page: AnyPage): Item[] {
  if (!Array.isArray(rows) || !isObject(page) || !Array.isArray(page.orderBy)) {
    throw new TypeError(
      `pageRows takes an array and the page that the resolver was given, but got ${kindOf(rows)} and ${kindOf(page)}.`,
    );
  }
  const { where, filter, orderBy, kinds, limit } = page as SortedPage;
  const readers = readersByKinds.get(kinds);
  const valueOf = (row: object, property: string): unknown =>
    readers?.get(property)?.(row) ?? (row as Row)[property] ?? null;
  const matches = (row: object, condition: Condition | undefined): boolean => {
    if (!condition) return true;
    if ("conditions" in condition)
      return condition.conditions[condition.operator === "and" ? "every" : "some"]((it) =>
        matches(row, it),
      );
    const own = valueOf(row, condition.property);
    const kind = kinds[condition.property];
    if (own === null) return condition.operator === "isNull";
    if ("values" in condition)
      return (
        condition.values.some((it) => compare(own, it, kind) === 0) ===
        (condition.operator === "in")
      );
    if ("pattern" in condition)
      return textTests[condition.operator](String(own), condition.value) !== condition.negated;
    if (!("value" in condition)) return condition.operator === "isNotNull";
    return signs[condition.operator].includes(compare(own, condition.value, kind));
  };
  const matching = rows.filter((row) => matches(row, filter));
  const sorted = matching
    .filter((row) => matches(row, where))
    .sort((a, b) => {
      for (const { property, direction } of orderBy) {
        const sign = compare(valueOf(a, property), valueOf(b, property), kinds[property]);
        if (sign !== 0) return direction === "asc" ? sign : -sign;
      }
      return 0;
    });
  return Object.defineProperty(sorted.slice(0, limit), "totalCount", { value: matching.length });
}

const signs = { eq: [0], ne: [-1, 1], lt: [-1], lte: [-1, 0], gt: [1], gte: [0, 1] };

const textTests = {
  contains: (text: string, part: string) => text.includes(part),
  icontains: (text: string, part: string) => text.toLowerCase().includes(part.toLowerCase()),
  startsWith: (text: string, part: string) => text.startsWith(part),
  endsWith: (text: string, part: string) => text.endsWith(part),
};

/** Gives -1, 0 or 1. A row and a cursor may hold one value in different forms. */
function compare(a: unknown, b: unknown, kind: ColumnKind | undefined): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (typeof a === "number" && typeof b === "number") return signOf(a, b);
  if (types.isDate(a) || types.isDate(b)) return signOf(+new Date(a as Date), +new Date(b as Date));
  const isNumber = (value: unknown): boolean =>
    typeof value === "number" || typeof value === "bigint";
  const isNumeric =
    kind === "other" ? isNumber(a) || isNumber(b) : /int|float|decimal/.test(kind ?? "");
  const [first, second] = isNumeric
    ? [a, b].map((it) => /^(-?\d+)(?:\.(\d+))?$/.exec(digitsOf(it)))
    : [];
  if (first && second) {
    const scale = Math.max(first[2]?.length ?? 0, second[2]?.length ?? 0);
    const scaled = ([, whole, part = ""]: RegExpExecArray): bigint =>
      BigInt(whole! + part.padEnd(scale, "0"));
    return signOf(scaled(first), scaled(second));
  }
  const [left, right] = [a, b].map((it) =>
    kind === "uuid" ? String(it).toLowerCase() : String(it),
  ) as [string, string];
  // JavaScript compares UTF-16 units, which put an emoji before some letters.
  const hasPairs = /[\ud800-\uffff]/.test(left) && /[\ud800-\uffff]/.test(right);
  return hasPairs ? Buffer.compare(Buffer.from(left), Buffer.from(right)) : signOf(left, right);
}

function signOf<Value>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
