import { inArray } from "drizzle-orm";
import { BatchResolver, Resolver, Roots } from "subgraft/typed";
import { db } from "../db.js";
import { Product, Review, reviewTable } from "./review.js";

@Resolver(() => Product)
export class ProductReviews {
  @BatchResolver(() => [Review], { match: "productSku" })
  reviews(@Roots<Product>("sku") skus: string[]) {
    return db
      .select()
      .from(reviewTable)
      .where(inArray(reviewTable.productSku, skus))
      .orderBy(reviewTable.id);
  }
}
