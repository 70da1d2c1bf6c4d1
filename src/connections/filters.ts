// Turns the argument `filter` into a condition. `not` is the exact opposite of what it holds, so it
// is pushed down to the comparisons here, where SQL's own NOT would lose the rows with a null.
import { isObject, type Row } from "../common/instances";
import type { FilterOperator } from "../model/relations";
import type { Column } from "./columns";
import { combine, type Folded } from "./conditions";
import { toColumnValue } from "./cursors";
import { badArgument } from "./errors";

const maxConditions = 100;
const maxValues = 1000;

const opposites = { eq: "ne", lt: "gte", lte: "gt", gt: "lte", gte: "lt" } as const;
const patterns = { contains: "%_%", icontains: "%_%", startsWith: "_%", endsWith: "%_" };

type Path = readonly (string | number)[];

/** `columns` are by the name of their field in the filter. */
export function readFilter(filter: unknown, columns: ReadonlyMap<string, Column>): Folded {
  let conditions = 0;
  let values = 0;

  function readGroup(group: Row, isNegated: boolean, path: Path): Folded {
    const [and, or] = isNegated ? (["or", "and"] as const) : (["and", "or"] as const);
    const parts = Object.entries(group).flatMap(([name, given]): Folded | Folded[] => {
      if (given === null || given === undefined) return [];
      const at = [...path, name];
      const column = columns.get(name);
      const items = column ? Object.entries(given) : [given].flat();
      if ((conditions += Math.max(1, items.length)) > maxConditions)
        throw badArgument(["filter"], `A filter may have at most ${maxConditions} conditions.`);
      if (name === "not") return readGroup(given as Row, !isNegated, at);
      if (!column) {
        const groups = items.map((it, index) => readGroup(it as Row, isNegated, [...at, index]));
        return combine(name === "and" ? and : or, groups);
      }
      return (items as [FilterOperator, unknown][]).flatMap(([operator, value]) => {
        if (Array.isArray(value) && (values += value.length) > maxValues)
          throw badArgument(
            [...at, operator],
            `A filter's lists may have at most ${maxValues} values in all.`,
          );
        return value === undefined
          ? []
          : compare(column, operator, value, isNegated, [...at, operator]);
      });
    });
    return combine(and, parts);
  }

  return isObject(filter) ? readGroup(filter, false, ["filter"]) : true;
}

function compare(
  column: Column,
  operator: FilterOperator,
  given: unknown,
  isNegated: boolean,
  path: Path,
): Folded {
  if (operator === "ne" || operator === "notIn")
    return compare(column, operator === "ne" ? "eq" : "in", given, !isNegated, path);
  const { property, kind, nullable } = column;
  if (given === null && operator !== "eq")
    throw badArgument(path, `${path.join(".")} may not be null. Leave it out, or use isNull.`);
  if (given === null || operator === "isNull")
    return { operator: (given !== false) === isNegated ? "isNotNull" : "isNull", property };

  const orNull = (condition: Folded): Folded =>
    combine("or", [condition, isNegated && nullable && { operator: "isNull", property }]);
  // What the column cannot hold is equal to none of its values, and a database would refuse it.
  if (operator === "in") {
    const converted = (given as unknown[]).map((it) => toColumnValue(kind, it));
    const values = converted.filter((it) => it !== undefined);
    if (values.length === 0) return isNegated;
    return orNull({ operator: isNegated ? "notIn" : "in", property, values });
  }
  const value = toColumnValue(kind, given);
  if (operator in patterns) {
    if (typeof value !== "string") return isNegated;
    const text = operator as keyof typeof patterns;
    const pattern = patterns[text].replace("_", () => value.replace(/[\\%_]/g, "\\$&"));
    return orNull({ operator: text, property, value, pattern, negated: isNegated });
  }
  if (value === undefined && operator === "eq") return isNegated;
  if (value === undefined)
    throw badArgument(path, `${path.join(".")} is not a value that this field can have.`);
  const plain = operator as keyof typeof opposites;
  return orNull({ operator: isNegated ? opposites[plain] : plain, property, value });
}
