import { sql, type Generated } from "kysely";
import type { Migrations } from "../platform/database";

export interface Tables {
  stock: { brandId: string; sku: string; quantity: number };
  orders: {
    id: Generated<string>;
    customerId: string;
    brandId: string;
    sku: string;
    quantity: number;
    placedAt: Generated<Date>;
  };
}

export const migrations: Migrations = {
  "0001-tables": {
    async up(db) {
      await db.schema
        .createTable("stock")
        .addColumn("brand_id", "text")
        .addColumn("sku", "text")
        .addColumn("quantity", "integer", (column) => column.notNull())
        .addPrimaryKeyConstraint("stock_pkey", ["brand_id", "sku"])
        .execute();
    },
  },

  "0002-sample-rows": {
    async up(db) {
      await db
        .insertInto("stock")
        .values([
          { brand_id: "alder", sku: "100", quantity: 4 },
          { brand_id: "alder", sku: "200", quantity: 0 },
          { brand_id: "lumen", sku: "100", quantity: 25 },
        ])
        .execute();
    },
  },

  "0003-orders": {
    async up(db) {
      await db.schema
        .createTable("orders")
        .addColumn("id", "text", (column) => column.primaryKey().defaultTo(sql`gen_random_uuid()`))
        .addColumn("customer_id", "text", (column) => column.notNull())
        .addColumn("brand_id", "text", (column) => column.notNull())
        .addColumn("sku", "text", (column) => column.notNull())
        .addColumn("quantity", "integer", (column) => column.notNull())
        .addColumn("placed_at", "timestamptz", (column) => column.notNull().defaultTo(sql`now()`))
        .execute();
      await db.schema
        .createIndex("orders_by_customer")
        .on("orders")
        .columns(["customer_id", "placed_at"])
        .execute();
    },
  },
};
