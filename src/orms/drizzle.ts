// subgraft/drizzle: selections and pages for Drizzle on Postgres.
import { getTableColumns, getTableName, getTableUniqueName, sql, type SQL } from "drizzle-orm";
import type {
  DBQueryConfig,
  FindTableByDBName,
  SQLWrapper,
  TablesRelationalConfig,
} from "drizzle-orm";
import { getTableConfig, type PgColumn, type PgSelect, type PgTable } from "drizzle-orm/pg-core";
import {
  blamingInput,
  narrowRelations,
  neededOf,
  noColumn,
  readPage,
  readParents,
  selectionOfPage,
} from "./common";
import type { AnySelection, FoundPage, PageOptions, Row, RowsOptions } from "./common";
import { propertiesOf, Statements, write, type Text } from "./postgres";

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
export function findRows<Schema extends TablesRelationalConfig, Table extends PgTable>(
  db: Database<Schema>,
  table: Table,
  options: RowsOptions & RangeOptions & NoInfer<QueryOptions<Schema, Table>> = {},
): Promise<Table["$inferSelect"][]> {
  return load(db, table, options);
}

/** A page of the table's rows, for a connection's resolver to return. */
export function findPage<Schema extends TablesRelationalConfig, Table extends PgTable>(
  db: Database<Schema>,
  table: Table,
  options: NoInfer<PageOptions<Table["$inferSelect"]> & QueryOptions<Schema, Table>>,
): FoundPage<Table["$inferSelect"]> {
  const { where = sql`true` } = options;
  const page = readPage(options);
  const parents = readParents(options);
  const columns: Record<string, PgColumn> = getTableColumns(table);
  const columnOf = (property: string): PgColumn => {
    if (Object.hasOwn(columns, property)) return columns[property]!;
    throw noColumn(property, `The table ${getTableName(table)}`);
  };
  const isTime = (property: string): boolean => columnOf(property).columnType === "PgTimestamp";
  const key = primaryKeyOf(table);
  const named = [...new Set([...key, ...propertiesOf(page, parents)])];
  const fields = Object.fromEntries(named.map((it) => [it, sql`${columnOf(it)}`.as(it)]));
  const source = select(db, fields, table).where(where).getSQL();
  const statements = new Statements<SQLWrapper>(
    {
      // Wrapped, since `findMany` would give the columns of plain SQL the alias of its own table.
      source: { getSQL: () => source },
      name: sql.identifier,
      value(value, property) {
        if (property === undefined || (typeof value === "string" && isTime(property)))
          return sql.param(value);
        const column = columnOf(property);
        // The driver would write a Date in local time, which may be another day.
        const isText = value instanceof Date && column.dataType === "string";
        return sql.param(isText ? value.toJSON() : value, column);
      },
    },
    page,
    parents,
  );
  const written = (text: Text<SQLWrapper>): SQL => write(sql, text);
  return blamingInput(page, {
    rows() {
      const texts = page.orderBy.flatMap(({ property, textProperty: name }) =>
        name && isTime(property)
          ? [[name, written(statements.text(columnOf(property)))] as const]
          : [],
      );
      const isOnPage = written(statements.isOnPage(key, columnOf));
      return load(db, table, {
        selection: selectionOfPage(options),
        with: options.with,
        // Without a primary key, another tenant's row may have the same sorted values.
        where: key.length > 0 ? isOnPage : sql`(${where}) and ${isOnPage}`,
        orderBy: written(statements.orderBy(columnOf)),
        extras: Object.fromEntries(texts),
      });
    },
    async count() {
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

async function load(
  db: Database,
  table: PgTable,
  options: RowsOptions & RangeOptions & Config & { where?: SQL; extras?: Record<string, SQL> },
): Promise<Row[]> {
  const { selection, ...config } = options;
  const narrowed = narrow(db, table, config, selection);
  if (Object.keys(narrowed.with ?? {}).length > 0) {
    const queries = db.query as Record<string, { findMany(config: Row): Promise<Row[]> }>;
    // Only here, as Drizzle is slower to read a row with an alias.
    const named = Object.entries(config.extras ?? {}).map(
      ([name, it]) => [name, it.as(name)] as const,
    );
    return queries[relationalOf(db, table).tsName]!.findMany({
      ...narrowed,
      extras: Object.fromEntries(named),
    });
  }
  // This needs no schema in drizzle()'s options, which many programs do not pass.
  const { where, orderBy = [], limit, extras } = config;
  const fields = Object.entries(getTableColumns(table)).filter(
    ([it]) => !narrowed.columns || narrowed.columns[it],
  );
  const query = select(db, { ...Object.fromEntries(fields), ...extras }, table)
    .where(where)
    .orderBy(...[orderBy].flat());
  return limit === undefined ? query : query.limit(limit);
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

function select(db: Database, fields: Row, source: PgTable | SQL): PgSelect {
  return db.select(fields as never).from(source) as PgSelect;
}
