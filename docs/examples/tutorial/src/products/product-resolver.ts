import { inArray } from "drizzle-orm";
import { Query, Reference, ReferenceResolver, Resolver } from "subgraft/typed";
import { db } from "../db.js";
import { Product, productTable } from "./product.js";

@Resolver(() => Product)
export class ProductResolver {
  @Query(() => [Product])
  products() {
    return db.select().from(productTable).orderBy(productTable.name);
  }

  @ReferenceResolver<Product>({ batch: true })
  bySkus(@Reference("sku") skus: string[]) {
    return db.select().from(productTable).where(inArray(productTable.sku, skus));
  }
}
