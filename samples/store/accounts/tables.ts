import { sql, type Generated } from "kysely";
import type { Migrations } from "../platform/database";
import { hashPassword } from "./passwords";

export interface Tables {
  users: { id: string; username: string; name: string; email: string; joinedAt: Generated<Date> };
  passwords: { userId: string; hash: string };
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

  "0003-passwords": {
    async up(db) {
      await db.schema
        .createTable("passwords")
        .addColumn("user_id", "text", (column) =>
          column.primaryKey().references("users.id").onDelete("cascade"),
        )
        .addColumn("hash", "text", (column) => column.notNull())
        .execute();
    },
  },

  "0004-sample-rows": {
    async up(db) {
      // Everybody knows this password.
      if (process.env.NODE_ENV === "production") return;
      const hash = await hashPassword("sample-password");
      const emails = ["ada", "ben", "chen"].map((name) => `${name}@example.com`);
      await db
        .insertInto("passwords")
        .columns(["user_id", "hash"])
        .expression(
          db
            .selectFrom("users")
            .select(["id", sql.val(hash).as("hash")])
            .where("email", "in", emails),
        )
        .execute();
    },
  },
};
