// subgraft/typeorm: selections and pages for TypeORM on Postgres.
import type { EntityManager, EntityMetadata, EntityTarget, FindManyOptions } from "typeorm";
import type { ObjectLiteral } from "typeorm";
import {
  blamingInput,
  including,
  narrowRelations,
  neededOf,
  noColumn,
  PageRequest,
} from "./common";
import type { AnySelection, FoundPage, PageOptions, Row, RowsOptions } from "./common";
import { Statements, write, type Text } from "./postgres";

type Column = EntityMetadata["columns"][number];

/** As `manager.find`, with only the columns and the `relations` that the request needs. */
export function findRows<Entity extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Entity>,
  { selection, ...options }: RowsOptions & Omit<FindManyOptions<NoInfer<Entity>>, "select"> = {},
): Promise<Entity[]> {
  const { metadata } = manager.getRepository(entity);
  const needed = including(selection, Object.keys(options.order ?? {}));
  return manager.find(entity, { ...options, ...narrow(metadata, options.relations, needed) });
}

/** A page of entities, for a connection's resolver to return. `where` holds for rows and counts. */
export function findPage<Entity extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Entity>,
  options: NoInfer<
    PageOptions<Entity> & Pick<FindManyOptions<Entity>, "where" | "relations" | "withDeleted">
  >,
): FoundPage<Entity> {
  const { where, withDeleted } = options;
  const request = new PageRequest(options);
  const { page, parents } = request;
  const { metadata } = manager.getRepository(entity);
  // Before 1.0 it has only the second name.
  const { driver } = manager.dataSource ?? manager.connection;
  const columnOf = (property: string): Column => {
    const column = metadata.findColumnWithPropertyPath(property);
    if (column) return column;
    throw noColumn(property, `The entity ${metadata.name}`);
  };
  const isTime = (property: string): boolean => {
    const column = columnOf(property);
    // A view's column has no type, so it may be one.
    return column.type ? driver.normalizeType(column).startsWith("timestamp") : !column.transformer;
  };
  const storedValueOf = (property: string, value: unknown): unknown => {
    const column = columnOf(property);
    if (typeof value === "string" && isTime(property)) return value;
    // A row has a day as text, and TypeORM would read the filter's Date in local time.
    if (value instanceof Date && column.type === "date" && !column.transformer)
      return value.toJSON();
    return driver.preparePersistentValue(value, column);
  };
  const columnsOf = (alias: string) => (property: string) => {
    const { query, databaseName } = columnOf(property);
    const table = driver.escape(alias);
    return query ? `(${query(table)})` : `${table}.${driver.escape(databaseName)}`;
  };
  const key = metadata.primaryColumns.map((it) => it.propertyPath);

  const own = manager
    .createQueryBuilder(entity, "own")
    .setFindOptions({ where, withDeleted, loadEagerRelations: false });
  let source = own;
  // A condition on a relation is a join, which may repeat a row.
  const isJoined = own.expressionMap.joinAttributes.length > 0;
  if (isJoined) {
    const ownKey = key.map(columnsOf("own")).join(", ");
    source = manager
      .createQueryBuilder(entity, "own")
      .withDeleted()
      .where(`(${ownKey}) in (${own.select(ownKey).getQuery()})`);
  }
  source.select([]);
  for (const it of new Set([...key, ...request.properties()]))
    source.addSelect(columnsOf("own")(it), it);

  const parameters: Row = {};
  let count = 0;
  const value = (sent: unknown, property?: string): string => {
    parameters[`page${++count}`] = property === undefined ? sent : storedValueOf(property, sent);
    return `:page${count}`;
  };
  const name = (property: string): string => driver.escape(property);
  const statements = new Statements({ source: `(${source.getQuery()})`, name, value }, request);
  Object.assign(parameters, own.getParameters());
  return blamingInput(page, {
    async rows() {
      const query = manager
        .createQueryBuilder(entity, "row")
        .setFindOptions({
          // In a view, another tenant's row may have the same values. A join would cut `relations`.
          where: isJoined ? undefined : where,
          withDeleted,
          ...narrow(metadata, options.relations, request.selection()),
        })
        .andWhere(written(statements.isOnPage(key, columnsOf("row"))), parameters);
      for (const { property, direction } of page.orderBy)
        query.addOrderBy(columnsOf("row")(property), direction === "desc" ? "DESC" : "ASC");
      const texts = page.orderBy.filter((it) => it.textProperty && isTime(it.property));
      for (const { property, textProperty } of texts)
        query.addSelect(written(statements.text(columnsOf("row")(property))), textProperty);
      const ids = (key.length > 0 ? key : request.properties()).map(columnsOf("row"));
      if (texts.length > 0) query.addSelect(`row(${ids.join(", ")})::text`, "rowId");
      const { entities, raw } = await query.getRawAndEntities<Row>();
      // A joined list repeats an entity's raw row.
      const distinct = [...new Map(raw.map((it) => [it.rowId, it])).values()];
      for (const { textProperty } of texts)
        entities.forEach((it, at) =>
          Object.defineProperty(it, textProperty!, { value: distinct[at]![textProperty!] }),
        );
      return entities;
    },
    async count() {
      const query = manager
        .createQueryBuilder()
        .select("*")
        .from(written(statements.counts()), "counts");
      const counts = await query.setParameters(parameters).getRawMany<Row & { count: string }>();
      for (const row of counts)
        for (const it of parents?.properties ?? [])
          row[it] = driver.prepareHydratedValue(row[it], columnOf(it));
      return parents ? counts : counts[0]!.count;
    },
  });
}

function written(text: Text<string>): string {
  return write(String.raw, text);
}

function narrow(
  metadata: EntityMetadata,
  relations: unknown,
  selection: AnySelection | undefined,
): Row {
  const needed = neededOf(selection);
  // TypeORM 0.3 also takes `relations` as a list of paths.
  if (!needed || Array.isArray(relations) || !canNarrow(metadata, needed)) return { relations };
  const select: Row = {};
  for (const column of metadata.columns) {
    const isNeeded =
      column.isPrimary || (column.isSelect && needed.includes(column.propertyPath.split(".")[0]!));
    if (!isNeeded || column.isVirtual) continue;
    const path = column.propertyPath.split(".");
    path.slice(0, -1).reduce((it, name) => (it[name] ??= {}) as Row, select)[path.at(-1)!] = true;
  }
  const kept = narrowRelations(relations as Row, selection!, (inner, ofRelation, name) => {
    const target = metadata.findRelationWithPropertyPath(name)?.inverseEntityMetadata;
    if (!target) return inner;
    const narrowed = narrow(target, inner === true ? {} : inner, ofRelation);
    select[name] = narrowed.select ?? true;
    return narrowed.relations;
  });
  return { select, relations: kept };
}

/**
 * A hook or a getter of the entity may read anything, a subclass has other columns, and only all of
 * a view's columns tell its rows apart.
 */
function canNarrow(metadata: EntityMetadata, needed: readonly string[]): boolean {
  const { afterLoadListeners, childEntityMetadatas, relationIds, primaryColumns, target } =
    metadata;
  const { subscribers } = metadata.dataSource ?? metadata.connection;
  const isComputed = (name: string): boolean =>
    typeof target === "function" && name in target.prototype && !(name in metadata.propertiesMap);
  return (
    afterLoadListeners.length + childEntityMetadatas.length + relationIds.length === 0 &&
    primaryColumns.length > 0 &&
    !subscribers.some((it) => "afterLoad" in it) &&
    !needed.some(isComputed)
  );
}
