// The plain tree that a filter and a cursor become. Every ORM can translate it word for word: it has
// no empty group or list, and says outright where a null matches.

/** Compares a property of the row. As in SQL, a null matches none of these. */
export type Comparison =
  | {
      readonly operator: "eq" | "ne" | "lt" | "lte" | "gt" | "gte";
      readonly property: string;
      readonly value: unknown;
    }
  | {
      readonly operator: "in" | "notIn";
      readonly property: string;
      readonly values: readonly unknown[];
    }
  | {
      /** Only `icontains` ignores case. */
      readonly operator: "contains" | "icontains" | "startsWith" | "endsWith";
      readonly property: string;
      readonly value: string;
      /** The same for `LIKE`, with a backslash as the escape character. */
      readonly pattern: string;
      /** As `NOT LIKE`. */
      readonly negated: boolean;
    };

/** Which rows to return. A group has at least two conditions, and a list at least one value. */
export type Condition =
  | Comparison
  | { readonly operator: "isNull" | "isNotNull"; readonly property: string }
  | { readonly operator: "and" | "or"; readonly conditions: readonly Condition[] };

/** True matches every row, and false none. */
export type Folded = Condition | boolean;

export function combine(operator: "and" | "or", parts: readonly Folded[]): Folded {
  const decisive = operator === "or";
  if (parts.includes(decisive)) return decisive;
  const conditions = parts.flatMap((part) => {
    if (typeof part === "boolean") return [];
    return "conditions" in part && part.operator === operator ? part.conditions : part;
  });
  return conditions.length > 1 ? { operator, conditions } : (conditions[0] ?? !decisive);
}

/** Undefined for every row. No row is a contradiction about `property`, which may be any column. */
export function unfold(folded: Folded, property: string): Condition | undefined {
  if (folded !== false) return folded === true ? undefined : folded;
  const conditions = (["isNull", "isNotNull"] as const).map((operator) => ({ operator, property }));
  return { operator: "and", conditions };
}
