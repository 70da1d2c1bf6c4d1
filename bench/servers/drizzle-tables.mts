import { columns } from "../tracker/table.mjs";

/** Takes `drizzle-orm/pg-core`, since Pothos needs another version than subgraft. */
export function drizzleTables(core) {
  const { integer, pgTable, text, timestamp } = core;
  const columnOf = ({ property, type }) => {
    const column = type === "timestamptz" ? timestamp({ withTimezone: true }) : core[type]();
    return [property, property === "id" ? column.primaryKey() : column.notNull()];
  };
  return {
    projects: pgTable("project", { id: integer().primaryKey(), name: text().notNull() }),
    issues: pgTable("issue", Object.fromEntries(columns.map(columnOf))),
  };
}
