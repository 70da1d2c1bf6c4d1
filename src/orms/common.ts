// What the entries of all ORMs take, and how they read it.
import { GraphQLError } from "graphql";
import type { Condition, PageSource, Selection, SortedPage } from "../index";

export interface RowsOptions {
  /** What `@Selected()` or `selectionOf` gave. Without it, rows are loaded whole. */
  readonly selection?: AnySelection;
}

export interface PageOptions<Row> extends RowsOptions {
  /** What `@PageArgs()` gave. For a list that is no connection, write `orderBy` and `limit` yourself. */
  readonly page: Pick<SortedPage, "limit"> & Partial<SortedPage>;
  /**
   * Gives each parent a page of its own, in a batch with `match`: `{ projectId: ids }`. The lists of
   * a compound key are parallel, as those of `@Roots` are.
   */
  readonly parents?: { readonly [Property in keyof Row]?: readonly unknown[] };
}

/** Return it from a connection's resolver, which runs only the queries that the request needs. */
export interface FoundPage<Row> extends PageSource<Row> {
  rows(): Promise<Row[]>;
}

type PageQuery = Pick<SortedPage, "orderBy" | "limit"> & Partial<SortedPage>;

/** A `Selection` of any type of row. */
export interface AnySelection {
  readonly properties: readonly string[] | "all";
  readonly relations: Selection["relations"];
}

interface Parents {
  readonly properties: readonly string[];
  /** The values of `properties` for each parent. */
  readonly keys: readonly (readonly unknown[])[];
}

export type Row = Record<string, unknown>;

/** The options of `findPage`, checked. */
export class PageRequest {
  readonly page: PageQuery;
  /** Undefined for a single list. */
  readonly parents: Parents | undefined;

  constructor(private readonly options: PageOptions<object>) {
    const { page } = options;
    if (!page?.orderBy?.length || !Number.isInteger(page.limit) || page.limit < 0) {
      throw new TypeError(
        'findPage needs the option "page": pass what @PageArgs() gave, or { orderBy, limit }.',
      );
    }
    this.page = page as PageQuery;
    this.parents = readParents(options);
  }

  /** The properties that are sorted, filtered or matched. */
  properties(): string[] {
    const { page, parents } = this;
    const named = [...page.orderBy, ...leavesOf(page.where), ...leavesOf(page.filter)];
    return [...new Set([...named.map((it) => it.property), ...(parents?.properties ?? [])])];
  }

  /** The selection, with what sorting and matching need. */
  selection(): AnySelection | undefined {
    const sorted = this.page.orderBy.map((it) => it.property);
    return including(this.options.selection, [...sorted, ...(this.parents?.properties ?? [])]);
  }
}

function readParents({ page, parents }: PageOptions<object>): Parents | undefined {
  const properties = Object.keys(parents ?? {});
  // Otherwise all parents would share one page, and most would seem to have no rows.
  if (page.match && String([...page.match].sort()) !== String([...properties].sort())) {
    throw new TypeError(
      `This batch has \`match\`, so findPage needs the option parents: { ${page.match.map((it) => `${it}: […]`).join(", ")} }.`,
    );
  }
  if (!parents) return undefined;
  const lists = Object.values(parents) as unknown[][];
  if (!lists[0] || lists.some((it) => !Array.isArray(it) || it.length !== lists[0]!.length)) {
    throw new TypeError(
      'The option "parents" of findPage must have a list for each matched property, all of one length, as in { projectId: ids }.',
    );
  }
  const keys = lists[0].map((_, at) => lists.map((list) => list[at]));
  const idOf = (key: unknown[]): string =>
    JSON.stringify(key, (_, it: unknown) => (typeof it === "bigint" ? String(it) : it));
  const whole = keys.filter((key) => key.every((it) => it !== null && it !== undefined));
  return { properties, keys: [...new Map(whole.map((key) => [idOf(key), key])).values()] };
}

/** The names that a row must have, or undefined for all. A JSON column is among the relations. */
export function neededOf(selection: AnySelection | undefined): string[] | undefined {
  if (selection === undefined || selection.properties === "all") return undefined;
  if (!Array.isArray(selection.properties))
    throw new TypeError('The option "selection" must be what @Selected() or selectionOf gave.');
  // A row of an interface or union may name its type in a column.
  return ["__typename", ...(selection.properties as string[]), ...Object.keys(selection.relations)];
}

/** The same selection, with these properties needed whole. */
export function including(
  selection: AnySelection | undefined,
  properties: readonly string[],
): AnySelection | undefined {
  return (
    neededOf(selection) && { ...selection!, properties: [...selection!.properties, ...properties] }
  );
}

/** Drops the relations that are not needed from an ORM's object of relations, and narrows the others. */
export function narrowRelations(
  relations: object | null | undefined,
  selection: AnySelection,
  narrow: (options: unknown, selection: AnySelection | undefined, name: string) => unknown,
): Row {
  return Object.fromEntries(
    Object.entries(relations ?? {}).flatMap(([name, options]: [string, unknown]) => {
      if (!options) return [];
      if (selection.properties.includes(name)) return [[name, options]];
      const inner = Object.hasOwn(selection.relations, name) && selection.relations[name];
      return inner ? [[name, narrow(options, inner, name)]] : [];
    }),
  );
}

export function noColumn(property: string, table: string): Error {
  return new Error(
    `${table} has no column for "${property}", so a page cannot be sorted, filtered or matched by it. Use a property that is a column.`,
  );
}

/** The conditions that are no groups. */
function leavesOf(condition: Condition | undefined): Exclude<Condition, { conditions: unknown }>[] {
  if (!condition) return [];
  return "conditions" in condition ? condition.conditions.flatMap(leavesOf) : [condition];
}

/** Only the database knows what the column of an ID or a custom scalar can hold, and it quotes what it refuses. */
export function blamingInput<Item>({ where }: PageQuery, found: FoundPage<Item>): FoundPage<Item> {
  const blame = (error: Error): never => {
    const message = `${((error?.cause ?? error) as Error | undefined)?.message}`;
    const isInvalid = /invalid input (syntax|value) for/.test(message);
    const refused = leavesOf(where)
      .flatMap((it) => ("values" in it ? it.values : "value" in it ? [it.value] : []))
      .filter((it) => typeof it !== "object")
      .map(String)
      .find((it) => message.includes(isInvalid ? `: "${it}"` : `value "${it}" is out of range`));
    throw refused === undefined ? error : badValue(refused);
  };
  return {
    rows: () => found.rows().catch(blame),
    count: () => Promise.resolve(found.count()).catch(blame),
  };
}

export function badValue(value: unknown): GraphQLError {
  return new GraphQLError(
    `The filter or cursor has ${JSON.stringify(value)}, which is not a value that its field can have.`,
    { extensions: { code: "BAD_USER_INPUT" } },
  );
}
