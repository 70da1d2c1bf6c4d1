import { sql, type Generated } from "kysely";
import type { Migrations } from "../platform/database";

export interface Tables {
  users: { id: string; username: string; name: string; email: string; joinedAt: Generated<Date> };
}

export const migrations: Migrations = {
  "0001-tables": {
    async up(db) {
      await db.schema
        .createTable("users")
        .addColumn("id", "text", (column) => column.primaryKey())
        .addColumn("username", "text", (column) => column.notNull().unique())
        .addColumn("name", "text", (column) => column.notNull())
        .addColumn("email", "text", (column) => column.notNull().unique())
        .addColumn("joined_at", "timestamptz", (column) => column.notNull().defaultTo(sql`now()`))
        .execute();
    },
  },

  "0002-sample-rows": {
    async up(db) {
      const user = (id: string, username: string, name: string, joined_at: string) => {
        return { id, username, name, email: `${username}@example.com`, joined_at };
      };
      await db
        .insertInto("users")
        .values([
          user("1", "ada", "Ada Okafor", "2024-01-15T09:00:00Z"),
          user("2", "ben", "Ben Lindqvist", "2024-06-02T17:30:00Z"),
          user("3", "chen", "Chen Wei", "2025-03-20T12:00:00Z"),
        ])
        .execute();
    },
  },
};
