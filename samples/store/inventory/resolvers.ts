import { sql, type Kysely } from "kysely";
import { Ctx, Reference, ReferenceResolver, Resolver } from "subgraft/typed";
import type { Tables } from "./tables";
import { Product } from "./types";

export interface Context {
  db: Kysely<Tables>;
}

type Label = { sku: string; brandId: string };

@Resolver(() => Product)
export class StockResolver {
  /**
   * Every product gets a row. One that the warehouse has never held has a quantity of 0; without
   * a row the entity would be null, and the fields of the other subgraphs would be lost.
   */
  @ReferenceResolver({ batch: true })
  async byLabels(
    @Reference("sku") skus: string[],
    @Reference("brand.id") brandIds: string[],
    @Ctx() { db }: Context,
  ): Promise<Pick<Product, "sku" | "brand" | "quantity">[]> {
    const labels = sql<Label>`unnest(${skus}::text[], ${brandIds}::text[])`;
    const rows = await db
      .selectFrom(labels.as<"label">(sql`label (sku, brand_id)`))
      .leftJoin("stock", (join) =>
        join.onRef("stock.sku", "=", "label.sku").onRef("stock.brandId", "=", "label.brandId"),
      )
      .select(["label.sku", "label.brandId", "stock.quantity"])
      .execute();
    return rows.map((row) => ({
      sku: row.sku,
      brand: { id: row.brandId },
      quantity: row.quantity ?? 0,
    }));
  }
}
