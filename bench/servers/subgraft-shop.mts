// The shop as a subgraft subgraph.
import { productsWithIds, recentReviewRows } from "../shop/data.mjs";
import { shopClasses } from "./shop-classes.mjs";

/** `libraries` has the exports of subgraft, type-graphql and class-validator. */
export function buildShop(libraries, { onProduct, loadRecentReviews, ...options } = {}) {
  const { BatchResolver, Reference, ReferenceResolver, Resolver, Roots } = libraries;
  const { Product, Review, resolvers, authChecker } = shopClasses(libraries, loadRecentReviews);
  onProduct?.(Product);

  @Resolver(() => Product)
  class ProductReferences {
    @ReferenceResolver({ batch: true })
    byIds(@Reference("id") ids: string[]) {
      return productsWithIds(ids);
    }
  }
  resolvers.push(ProductReferences);

  if (!loadRecentReviews) {
    @Resolver(() => Product)
    class RecentReviews {
      @BatchResolver(() => [Review], { match: "productId" })
      recentReviews(@Roots("id") ids: string[]) {
        return recentReviewRows(ids);
      }
    }
    resolvers.push(RecentReviews);
  }

  return libraries.buildSubgraph({ name: "shop", resolvers, authChecker, ...options });
}
