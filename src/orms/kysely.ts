// subgraft/kysely: selections and pages for Kysely on Postgres.
import { sql, type Kysely, type RawBuilder, type SelectQueryBuilder } from "kysely";
import type { AliasedExpression, AliasNode, ColumnNode, IdentifierNode } from "kysely";
import type { OperationNode, ReferenceNode, Simplify } from "kysely";
import { blamingInput, including, neededOf, PageRequest } from "./common";
import type { AnySelection, FoundPage, PageOptions, RowsOptions } from "./common";
import { Statements, write, type Text } from "./postgres";

type Sql = RawBuilder<unknown>;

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
  const request = new PageRequest(options);
  const { page, parents } = request;
  const named = request.properties();
  const statementsOf = (selection: AnySelection | undefined): Statements<Sql> => {
    const source = sql`${narrow(query, including(selection, named))}`;
    return new Statements({ source, name: sql.id, value: sql.val }, request);
  };
  const select = (text: Text<Sql>): SelectQueryBuilder<object, never, unknown> =>
    (db as Kysely<unknown>).selectFrom(write(sql, text).as("item")).selectAll() as never;
  return blamingInput(page, {
    rows() {
      const statements = statementsOf(request.selection());
      const texts = page.orderBy.map(({ property, textProperty: name }) =>
        name ? [", ", statements.text(statements.column(property)), " as ", sql.id(name)] : [],
      );
      return select(["(select item.*", texts, " from ", statements.rows(), ")"])
        .orderBy(write(sql, statements.orderBy()))
        .execute() as Promise<Simplify<Row>[]>;
    },
    async count() {
      const statements = statementsOf({ properties: [], relations: {} });
      const counts = (await select(statements.counts()).execute()) as { count: string }[];
      return parents ? counts : counts[0]!.count;
    },
  });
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
