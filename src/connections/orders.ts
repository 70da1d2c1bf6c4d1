// An order, and the condition that selects the rows past a cursor in it. Null is the largest value.
import { types } from "node:util";
import type { Row } from "../common/instances";
import type { Direction } from "../model/relations";
import type { Column } from "./columns";
import { combine, type Folded } from "./conditions";

/** One term of an `ORDER BY`. */
export interface Ordering {
  readonly property: string;
  readonly direction: Direction;
  /** Where nulls go. Absent for a property that has none. */
  readonly nulls?: "first" | "last";
  /**
   * Set if the property may hold a `Date`, which has no microseconds. If a row also has the time as
   * text, under this name, its cursor keeps that, and the next page gets it in place of a `Date`.
   */
  readonly textProperty?: string;
}

export function orderingOf(
  { property, nullable, kind }: Column,
  isDescending: boolean,
  position: number,
): Ordering {
  return {
    property,
    direction: isDescending ? "desc" : "asc",
    ...(nullable && { nulls: isDescending ? "first" : "last" }),
    ...(["date", "timestamp", "other"].includes(kind) && { textProperty: `cursorText${position}` }),
  };
}

/** SQL's comparison of rows cannot do this, as it knows neither nulls nor mixed directions. */
export function rowsAfter(orderBy: readonly Ordering[], cursor: Row | undefined): Folded {
  if (!cursor) return true;
  const chain = orderBy.reduceRight<Folded>((later, ordering) => {
    const { property } = ordering;
    const value = cursor[property];
    const tie: Folded =
      value === null ? { operator: "isNull", property } : { operator: "eq", property, value };
    return combine("or", [past(ordering, value), combine("and", [tie, later])]);
  }, false);
  // It follows from the chain, but only this lets a database start its index scan at the cursor.
  const { property, direction, nulls } = orderBy[0]!;
  const value = cursor[property];
  if (value === null || nulls === "last" || orderBy.length === 1) return chain;
  const bound: Folded =
    direction === "asc"
      ? { operator: "gte", property, value }
      : { operator: "lte", property, value: nextMillisecond(value) ?? value };
  return combine("and", [bound, chain]);
}

function past({ property, direction, nulls }: Ordering, value: unknown): Folded {
  if (value === null) return direction === "desc" && { operator: "isNotNull", property };
  if (direction === "asc")
    return combine("or", [
      { operator: "gt", property, value },
      !!nulls && { operator: "isNull", property },
    ]);
  // Only a column with microseconds has rows here. The page then fails, where it would skip rows.
  const next = nextMillisecond(value);
  const within =
    !!next &&
    combine("and", [
      { operator: "gt", property, value },
      { operator: "lt", property, value: next },
    ]);
  return combine("or", [{ operator: "lt", property, value }, within]);
}

function nextMillisecond(value: unknown): Date | undefined {
  return types.isDate(value) ? new Date(value.getTime() + 1) : undefined;
}
