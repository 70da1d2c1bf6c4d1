// subgraft/kysely: selections and pages for Kysely on Postgres.
import { sql, type Kysely, type RawBuilder, type SelectQueryBuilder } from "kysely";
import type { AliasedExpression, AliasNode, ColumnNode, IdentifierNode } from "kysely";
import type { OperationNode, ReferenceNode, Simplify } from "kysely";
import { including, neededOf, readPage, readParents, selectionOfPage } from "./common";
import type { AnySelection, FoundPage, PageOptions, RowsOptions } from "./common";
import { propertiesOf, Statements } from "./postgres";

/** Runs the query without the columns that the request does not need. `selectAll()` is left as it is. */
export function findRows<Tables, Joined, From extends keyof Joined, Row>(
  _db: Kysely<Tables>,
  query: SelectQueryBuilder<Joined, From, Row>,
  { selection }: RowsOptions = {},
): Promise<Simplify<Row>[]> {
  return narrow(query, selection).execute();
}

/**
 * A page of the query's rows, for a connection's resolver to return. The query must select each
 * property that is sorted, filtered or matched, and needs no order or limit.
 */
export function findPage<Tables, Joined, From extends keyof Joined, Row>(
  db: Kysely<Tables>,
  query: SelectQueryBuilder<Joined, From, Row>,
  options: PageOptions<NoInfer<Row>>,
): FoundPage<Simplify<Row>> {
  const page = readPage(options);
  const parents = readParents(options);
  const named = propertiesOf(page, parents);
  const statementsOf = (selection: AnySelection | undefined): Statements<RawBuilder<unknown>> => {
    const source = sql`${narrow(query, including(selection, named))}`;
    const join = (parts: readonly (RawBuilder<unknown> | string)[]): RawBuilder<unknown> =>
      sql.join(
        parts.map((it) => (typeof it === "string" ? sql.raw(it) : it)),
        sql``,
      );
    return new Statements({ source, join, name: sql.id, value: sql.val }, page, parents);
  };
  const select = (statement: RawBuilder<unknown>): SelectQueryBuilder<object, never, unknown> =>
    (db as Kysely<unknown>).selectFrom(statement.as("item")).selectAll() as never;
  return {
    rows() {
      const statements = statementsOf(selectionOfPage(options));
      const texts = page.orderBy.flatMap(({ property, textProperty: name }) =>
        name ? sql`${statements.text(statements.column(property))} as ${sql.id(name)}` : [],
      );
      const rows = sql`(select ${sql.join([sql`item.*`, ...texts])} from ${statements.rows()})`;
      return select(rows).orderBy(statements.orderBy()).execute() as Promise<Simplify<Row>[]>;
    },
    async count() {
      const statements = statementsOf({ properties: [], relations: {} });
      const counts = (await select(statements.counts()).execute()) as { count: string }[];
      return parents ? counts : counts[0]!.count;
    },
  };
}

function narrow<Joined, From extends keyof Joined, Row>(
  query: SelectQueryBuilder<Joined, From, Row>,
  selection: AnySelection | undefined,
): SelectQueryBuilder<Joined, From, Row> {
  // Plugins have renamed the node's columns already, as CamelCasePlugin does.
  const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();
  const needed = neededOf(selection)?.map(plain);
  if (!needed) return query;
  const node = query.toOperationNode();
  const { selections = [], frontModifiers, distinctOn, groupBy, setOperations, orderBy } = node;
  // In these, what is selected decides which rows there are.
  if (frontModifiers ?? distinctOn ?? groupBy ?? setOperations) return query;
  const sorted = textsOf(orderBy).join();
  const kept = selections.filter(({ selection: column }) => {
    const name = nameOf(column);
    return name === undefined || needed.includes(plain(name)) || sorted.includes(name);
  });
  const expressions = (kept.length > 0 ? kept : selections.slice(0, 1)).map(
    (it) => ({ toOperationNode: () => it.selection }) as AliasedExpression<unknown, string>,
  );
  return query.clearSelect().select(expressions) as unknown as typeof query;
}

function nameOf(node: OperationNode): string | undefined {
  if (node.kind === "AliasNode") return nameOf((node as AliasNode).alias);
  if (node.kind === "ReferenceNode" || node.kind === "ColumnNode")
    return nameOf((node as ReferenceNode | ColumnNode).column);
  return node.kind === "IdentifierNode" ? (node as IdentifierNode).name : undefined;
}

function textsOf(node: unknown): string[] {
  if (typeof node === "string") return [node];
  return Object.entries(node ?? {}).flatMap(([key, it]) => (key === "kind" ? [] : textsOf(it)));
}
