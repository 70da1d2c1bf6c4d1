// The statements of a page, for the ORMs that can write SQL. They read the resolver's own query as
// a subquery, so its conditions hold whatever is added here. Postgres plans the two as one.
import type { Condition, Ordering } from "../index";
import type { PageRequest } from "./common";

/** How one ORM writes SQL. A string is always our own text: names and values go through these. */
export interface Dialect<Sql> {
  /** The resolver's query, in parentheses, with a column named for each property. */
  readonly source: Sql;
  readonly name: (name: string) => Sql;
  /** A parameter. With `property`, it is converted as a value of that column. */
  readonly value: (value: unknown, property?: string) => Sql;
}

/** Pieces of SQL, in order. An ORM pays for each fragment of its own, so `write` makes only one. */
export type Text<Sql> = Sql | string | readonly Text<Sql>[];

/** Calls an ORM's template tag with the text. */
export function write<Sql, Result>(
  tag: (texts: TemplateStringsArray, ...parts: Sql[]) => Result,
  text: Text<Sql>,
): Result {
  const texts = [""];
  const parts: Sql[] = [];
  const add = (piece: Text<Sql>): void => {
    if (typeof piece === "string") texts[parts.length] += piece;
    else if (Array.isArray(piece)) piece.forEach(add);
    else texts[parts.push(piece as Sql)] = "";
  };
  add(text);
  return tag(Object.assign(texts, { raw: texts }), ...parts);
}

function sql<Sql>(texts: TemplateStringsArray, ...parts: Text<Sql>[]): Text<Sql> {
  return texts.map((text, at) => [text, parts[at] ?? ""]);
}

function list<Sql>(items: readonly Text<Sql>[], separator = ", "): Text<Sql> {
  return items.map((it, at) => (at > 0 ? [separator, it] : it));
}

const signs = { eq: "=", ne: "<>", lt: "<", lte: "<=", gt: ">", gte: ">=" };

export class Statements<Sql> {
  constructor(
    private readonly dialect: Dialect<Sql>,
    private readonly request: PageRequest,
  ) {}

  /** The rows of the page, or of each parent's page, as `item`. Sort them again by `orderBy()`. */
  rows(): Text<Sql> {
    const { page, parents } = this.request;
    const matches = (parents?.properties ?? []).map(
      (it, at) => sql`${this.column(it)} = parent.column${String(at + 1)}`,
    );
    const select = (range?: Condition): Text<Sql> => {
      const where = this.where(matches, page.where, range);
      return sql`(select * from ${this.dialect.source} item${where} ${this.cut()})`;
    };
    const [first, second] = this.ranges().map(select);
    const one = second
      ? sql`(select * from (${first!} union all ${second}) item ${this.cut()})`
      : first!;
    if (!parents) return sql`${one} item`;
    // The first row is all nulls, and matches nothing. It gives the parameters their columns' types.
    const types = parents.properties.map(
      (it) => sql`(select ${this.column(it)} from ${this.dialect.source} item limit 0)`,
    );
    const values = list([sql`(${list(types)})`, ...this.keys()]);
    return sql`(select distinct * from (values ${values}) parent) parent cross join lateral ${one} item`;
  }

  /** `count`, with the matched properties of each parent. */
  counts(): Text<Sql> {
    const { page, parents } = this.request;
    const from = sql`from ${this.dialect.source} item`;
    if (!parents) return sql`(select count(*) ${from}${this.where([], page.filter)})`;
    const columns = this.columns(parents.properties);
    const isChild = parents.keys.length > 0 ? sql`(${columns}) in (${list(this.keys())})` : "false";
    return sql`(select ${columns}, count(*) ${from}${this.where([isChild], page.filter)} group by ${columns})`;
  }

  /** A condition for a query that the ORM writes itself: the row is on the page. */
  isOnPage(primaryKey: readonly string[], columnOf: (property: string) => Sql): Text<Sql> {
    const sorted = this.request.page.orderBy.flatMap((it) => (it.nulls ? [] : it.property));
    const key =
      primaryKey.length > 0 ? primaryKey : [...(this.request.parents?.properties ?? []), ...sorted];
    return sql`(${list(key.map(columnOf))}) in (select ${this.columns(key)} from ${this.rows()})`;
  }

  /** Postgres puts nulls where the page wants them. */
  orderBy(columnOf = this.column): Text<Sql> {
    const term = ({ property, direction }: Ordering): Text<Sql> =>
      sql`${columnOf(property)} ${direction === "desc" ? "desc" : "asc"}`;
    return list(this.request.page.orderBy.map(term));
  }

  /** A time with all its digits, in ISO 8601 whatever the session's DateStyle. */
  text(column: Text<Sql>): Text<Sql> {
    return sql`btrim(to_json(${column})::text, '"')`;
  }

  readonly column = (property: string): Text<Sql> => sql`item.${this.dialect.name(property)}`;

  /** An index cannot start at "larger, or null", but it can at each half. */
  private ranges(): (Condition | undefined)[] {
    const { orderBy, after, before, backward } = this.request.page;
    const { property, nulls } = orderBy[0]!;
    const value = (backward ? before : after)?.[property] ?? null;
    if (nulls !== "last" || value === null) return [undefined];
    return [
      { operator: "gte", property, value },
      { operator: "isNull", property },
    ];
  }

  private cut(): Text<Sql> {
    return sql`order by ${this.orderBy()} limit ${this.dialect.value(this.request.page.limit)}`;
  }

  private keys(): Text<Sql>[] {
    const { properties, keys } = this.request.parents!;
    return keys.map(
      (key) => sql`(${list(key.map((it, at) => this.dialect.value(it, properties[at])))})`,
    );
  }

  private where(own: readonly Text<Sql>[], ...conditions: (Condition | undefined)[]): Text<Sql> {
    const parts = [...own, ...conditions.filter((it) => !!it).map((it) => this.condition(it))];
    return parts.length > 0 ? sql` where ${list(parts, " and ")}` : "";
  }

  private condition(condition: Condition): Text<Sql> {
    const { value } = this.dialect;
    if ("conditions" in condition) {
      const parts = condition.conditions.map((it) => this.condition(it));
      return sql`(${list(parts, condition.operator === "or" ? " or " : " and ")})`;
    }
    const { property } = condition;
    const column = this.column(property);
    if ("values" in condition) {
      const values = list(condition.values.map((it) => value(it, property)));
      return sql`${column} ${condition.operator === "in" ? "in" : "not in"} (${values})`;
    }
    if ("pattern" in condition) {
      const like = condition.operator === "icontains" ? "ilike" : "like";
      return sql`${column}::text ${condition.negated ? "not " : ""}${like} ${value(condition.pattern)}`;
    }
    if ("value" in condition)
      return sql`${column} ${signs[condition.operator]} ${value(condition.value, property)}`;
    return sql`${column} is ${condition.operator === "isNull" ? "null" : "not null"}`;
  }

  private columns(properties: readonly string[]): Text<Sql> {
    return list(properties.map(this.column));
  }
}
