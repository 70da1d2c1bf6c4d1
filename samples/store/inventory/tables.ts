import type { Migrations } from "../platform/database";

export interface Tables {
  stock: { brandId: string; sku: string; quantity: number };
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
};
