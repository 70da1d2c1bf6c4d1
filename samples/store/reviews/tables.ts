import { sql, type Generated } from "kysely";
import type { Migrations } from "../platform/database";

export interface Tables {
  /** A copy of two columns of the accounts subgraph, which never change. */
  authors: { id: string; username: string };
  reviews: {
    id: Generated<string>;
    productId: string;
    authorId: string;
    rating: number;
    body: string;
    createdAt: Generated<Date>;
  };
}

/** What the cursors of `reviewPage` hold. An index has this very expression. */
export const createdMicros = sql<string>`(extract(epoch from created_at at time zone 'UTC') * 1000000)::bigint`;

export const migrations: Migrations = {
  "0001-tables": {
    async up(db) {
      await db.schema
        .createTable("authors")
        .addColumn("id", "text", (column) => column.primaryKey())
        .addColumn("username", "text", (column) => column.notNull())
        .execute();
      await db.schema
        .createTable("reviews")
        .addColumn("id", "text", (column) => column.primaryKey().defaultTo(sql`gen_random_uuid()`))
        .addColumn("product_id", "text", (column) => column.notNull())
        .addColumn("author_id", "text", (column) => column.notNull().references("authors.id"))
        .addColumn("rating", "integer", (column) => column.notNull())
        .addColumn("body", "text", (column) => column.notNull())
        .addColumn("created_at", "timestamptz", (column) => column.notNull().defaultTo(sql`now()`))
        .execute();
      for (const owner of ["product_id", "author_id"]) {
        await db.schema
          .createIndex(`reviews_by_${owner}`)
          .on("reviews")
          .columns([owner, "created_at"])
          .execute();
      }
    },
  },

  "0002-sample-rows": {
    async up(db) {
      await db
        .insertInto("authors")
        .values([
          { id: "1", username: "ada" },
          { id: "2", username: "ben" },
          { id: "3", username: "chen" },
        ])
        .execute();
      await db
        .insertInto("reviews")
        .columns(["id", "product_id", "author_id", "rating", "body", "created_at"])
        .expression(
          sql`values
            ('1', '1', '1', 5, 'Sturdy and handsome.', '2025-04-01T10:00:00Z'),
            ('2', '1', '2', 3, 'It takes two to carry.', '2025-05-12T08:15:00Z'),
            ('3', '2', '1', 4, 'Comfortable for hours.', '2025-06-30T19:45:00Z')`,
        )
        .execute();
    },
  },

  "0003-page-index": {
    async up(db) {
      await db.schema
        .createIndex("reviews_page")
        .on("reviews")
        .expression(
          sql`product_id, ((extract(epoch from created_at at time zone 'UTC') * 1000000)::bigint) desc, id`,
        )
        .execute();
    },
  },
};
