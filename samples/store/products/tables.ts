import { sql, type Generated } from "kysely";
import type { Migrations } from "../platform/database";
import { createRunsTable, type RunTables } from "../runs/tables";

export interface Tables extends RunTables {
  brands: { id: string; name: string };
  products: {
    id: string;
    brandId: string;
    sku: string;
    name: string;
    description: string | null;
    priceCents: number;
    weightGrams: number;
    updatedAt: Generated<Date>;
  };
}

export const migrations: Migrations = {
  "0001-tables": {
    async up(db) {
      await db.schema
        .createTable("brands")
        .addColumn("id", "text", (column) => column.primaryKey())
        .addColumn("name", "text", (column) => column.notNull())
        .execute();
      await db.schema
        .createTable("products")
        .addColumn("id", "text", (column) => column.primaryKey())
        .addColumn("brand_id", "text", (column) => column.notNull().references("brands.id"))
        .addColumn("sku", "text", (column) => column.notNull())
        .addColumn("name", "text", (column) => column.notNull())
        .addColumn("description", "text")
        .addColumn("price_cents", "integer", (column) => column.notNull())
        .addColumn("weight_grams", "integer", (column) => column.notNull())
        .addColumn("updated_at", "timestamptz", (column) => column.notNull().defaultTo(sql`now()`))
        .addUniqueConstraint("products_brand_sku", ["brand_id", "sku"])
        .execute();
    },
  },

  "0002-sample-rows": {
    async up(db) {
      await db
        .insertInto("brands")
        .values([
          { id: "alder", name: "Alder Works" },
          { id: "lumen", name: "Lumen" },
        ])
        .execute();
      await db
        .insertInto("products")
        .columns(["id", "brand_id", "sku", "name", "description", "price_cents", "weight_grams"])
        .expression(
          sql`values
            ('1', 'alder', '100', 'Table', 'Solid oak. Seats six.', 89900, 42000),
            ('2', 'alder', '200', 'Chair', 'Stacks four high.', 12900, 5500),
            ('3', 'lumen', '100', 'Lamp', null, 4500, 1200)`,
        )
        .execute();
    },
  },

  "0003-runs": { up: createRunsTable },
};
