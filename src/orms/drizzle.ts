// subgraft/drizzle: selections and pages for Drizzle on Postgres.
import { getTableColumns, getTableName, getTableUniqueName, sql, type SQL } from "drizzle-orm";
import type {
  DBQueryConfig,
  FindTableByDBName,
  SQLWrapper,
  Subquery,
  TablesRelationalConfig,
} from "drizzle-orm";
import { getTableConfig, type PgColumn, type PgSelect, type PgTable } from "drizzle-orm/pg-core";
import { blamingInput, narrowRelations, neededOf, noColumn, PageRequest } from "./common";
import type { AnySelection, FoundPage, PageOptions, Row, RowsOptions } from "./common";
import { Statements, write, type Text } from "./postgres";

/** What `drizzle()` returns, or a transaction. */
interface Database<Schema extends TablesRelationalConfig = TablesRelationalConfig> {
  readonly _: {
    readonly schema: Schema | undefined;
    readonly tableNamesMap: Record<string, string>;
  };
  readonly query: object;
  select(fields: never): { from(source: PgTable | SQL): unknown };
}

interface QueryOptions<Schema extends TablesRelationalConfig, Table extends PgTable> {
  /** Your own conditions, such as a tenant. They hold for rows and counts. */
  readonly where?: SQL;
  /** As in `findMany`. Only the relations that the request needs are loaded. */
  readonly with?: DBQueryConfig<
    "many",
    true,
    Schema,
    FindTableByDBName<Schema, Table["_"]["name"]>
  >["with"];
}

interface RangeOptions {
  readonly orderBy?: SQL | PgColumn | (SQL | PgColumn)[];
  readonly limit?: number;
}

/** Loads rows with only the columns and relations that the request needs. */
export async function findRows<Schema extends TablesRelationalConfig, Table extends PgTable>(
  db: Database<Schema>,
  table: Table,
  options: RowsOptions & RangeOptions & NoInfer<QueryOptions<Schema, Table>> = {},
): Promise<Table["$inferSelect"][]> {
  const { selection, ...given } = options;
  const config = narrow(db, table, given, selection);
  if (hasRelations(config)) return findMany(db, table, config);
  const { where, orderBy = [], limit } = given;
  const query = select(db, fieldsOf(table, config), table)
    .where(where)
    .orderBy(...[orderBy].flat());
  return limit === undefined ? query : query.limit(limit);
}

/** A page of the table's rows, for a connection's resolver to return. */
export function findPage<Schema extends TablesRelationalConfig, Table extends PgTable>(
  db: Database<Schema>,
  table: Table,
  options: NoInfer<PageOptions<Table["$inferSelect"]> & QueryOptions<Schema, Table>>,
): FoundPage<Table["$inferSelect"]> {
  const { where = sql`true` } = options;
  const request = new PageRequest(options);
  const { page, parents } = request;
  const columns: Record<string, PgColumn> = getTableColumns(table);
  const columnOf = (property: string): PgColumn => {
    if (Object.hasOwn(columns, property)) return columns[property]!;
    throw noColumn(property, `The table ${getTableName(table)}`);
  };
  const isTime = (property: string): boolean => columnOf(property).columnType === "PgTimestamp";
  const key = primaryKeyOf(table);
  const named = [...new Set([...key, ...request.properties()])];
  // These stand beside the table's own columns, so they must not have a column's name.
  const aliasOf = (property: string): string => `page:${named.indexOf(property)}`;
  const name = (property: string): SQLWrapper => sql.identifier(aliasOf(property));
  const value = (sent: unknown, property?: string): SQLWrapper => {
    if (property === undefined || (typeof sent === "string" && isTime(property)))
      return sql.param(sent);
    const column = columnOf(property);
    // The driver would write a Date in local time, which may be another day.
    const isText = sent instanceof Date && column.dataType === "string";
    return sql.param(isText ? sent.toJSON() : sent, column);
  };
  const statementsOf = (fields: Row = {}): Statements<SQLWrapper> => {
    const aliased = named.map((it) => [aliasOf(it), sql`${columnOf(it)}`.as(aliasOf(it))] as const);
    const source = select(db, { ...fields, ...Object.fromEntries(aliased) }, table)
      .where(where)
      .getSQL();
    // Wrapped, since `findMany` would give the columns of plain SQL the alias of its own table.
    return new Statements({ source: { getSQL: () => source }, name, value }, request);
  };
  const written = (text: Text<SQLWrapper>): SQL => write(sql, text);
  const times = page.orderBy.filter((it) => it.textProperty && isTime(it.property));
  return blamingInput(page, {
    async rows() {
      const config = narrow(db, table, { with: options.with }, request.selection());
      if (!hasRelations(config)) {
        const fields = fieldsOf(table, config);
        const statements = statementsOf(fields);
        // Drizzle selects a table's columns only from a source with that table's name.
        const rows = select(db, { all: sql`item.*` }, written(statements.rows())).as(
          getTableName(table),
        );
        const texts = times.map(
          (it) => [it.textProperty!, written(statements.text(name(it.property)))] as const,
        );
        return select(db, { ...fields, ...Object.fromEntries(texts) }, rows).orderBy(
          written(statements.orderBy(name)),
        );
      }
      // Only `findMany` loads relations, and only from the table, so it looks each row up again.
      const statements = statementsOf();
      const isOnPage = written(statements.isOnPage(key, columnOf));
      const texts = times.map(
        ({ property, textProperty }) =>
          [textProperty!, written(statements.text(columnOf(property))).as(textProperty!)] as const,
      );
      return findMany(db, table, {
        ...config,
        // Without a primary key, another tenant's row may have the same sorted values.
        where: key.length > 0 ? isOnPage : sql`(${where}) and ${isOnPage}`,
        orderBy: written(statements.orderBy(columnOf)),
        extras: Object.fromEntries(texts),
      });
    },
    async count() {
      const statements = statementsOf();
      const matched = (parents?.properties ?? []).map(
        (it) => [it, written(statements.column(it)).mapWith(columnOf(it))] as const,
      );
      const counted = { ...Object.fromEntries(matched), count: sql`item.count` };
      const counts = (await select(db, counted, written([statements.counts(), " item"]))) as {
        count: string;
      }[];
      return parents ? counts : counts[0]!.count;
    },
  });
}

const primaryKeys = new WeakMap<PgTable, string[]>();

/** It is kept, because getTableConfig builds all of a table's indexes and constraints anew. */
function primaryKeyOf(table: PgTable): string[] {
  if (!primaryKeys.has(table)) {
    const names = getTableConfig(table).primaryKeys[0]?.columns.map((it) => it.name) ?? [];
    const key = Object.entries(getTableColumns(table)).flatMap(([property, { primary, name }]) =>
      primary || names.includes(name) ? property : [],
    );
    primaryKeys.set(table, key);
  }
  return primaryKeys.get(table)!;
}

interface Config {
  readonly columns?: Record<string, boolean | undefined>;
  readonly with?: object;
}

/** Without any, a query needs no schema in drizzle()'s options, which many programs do not pass. */
function hasRelations(config: Config): boolean {
  return Object.keys(config.with ?? {}).length > 0;
}

function fieldsOf(table: PgTable, { columns }: Config): Row {
  return Object.fromEntries(
    Object.entries(getTableColumns(table)).filter(([it]) => !columns || columns[it]),
  );
}

function findMany(db: Database, table: PgTable, config: object): Promise<Row[]> {
  const queries = db.query as Record<string, { findMany(config: object): Promise<Row[]> }>;
  return queries[relationalOf(db, table).tsName]!.findMany(config);
}

function narrow(
  db: Database,
  table: PgTable,
  config: Config,
  selection: AnySelection | undefined,
): Config {
  const needed = neededOf(selection);
  if (!needed) return config;
  const { columns } = config;
  const isList = !!columns && Object.values(columns).includes(true);
  const all = Object.keys(getTableColumns(table)).filter((it) => columns?.[it] ?? !isList);
  const kept = all.filter((it) => needed.includes(it));
  return {
    ...config,
    columns: Object.fromEntries((kept.length > 0 ? kept : all.slice(0, 1)).map((it) => [it, true])),
    with: narrowRelations(config.with, selection!, (inner, ofRelation, name) => {
      const target = relationalOf(db, table).relations[name]!.referencedTable as PgTable;
      return narrow(db, target, inner === true ? {} : (inner as Config), ofRelation);
    }),
  };
}

function relationalOf(
  { _: { schema, tableNamesMap } }: Database,
  table: PgTable,
): TablesRelationalConfig[string] {
  const config = schema?.[tableNamesMap[getTableUniqueName(table)]!];
  if (config) return config;
  throw new Error(
    `The option "with" needs the relations of ${getTableName(table)}. Pass the table and its relations as \`schema\` to drizzle().`,
  );
}

function select(db: Database, fields: Row, source: PgTable | SQL | Subquery): PgSelect {
  return db.select(fields as never).from(source as PgTable) as PgSelect;
}
