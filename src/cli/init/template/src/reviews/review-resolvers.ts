import { BatchResolver, Query, Resolver, Roots } from "subgraft/typed";
import { Product } from "./product.js";
import { Review } from "./review.js";

type ReviewRow = Omit<Review, "product">;

/** Stands in for your database. */
const reviews: ReviewRow[] = [
  { id: "1", productId: "1", rating: 5, body: "Cuts cleanly." },
  { id: "2", productId: "1", rating: 4, body: "A little stiff at first." },
  { id: "3", productId: "2", rating: 5, body: "Every graft took." },
];

@Resolver(() => Review)
export class ReviewResolver {
  @Query(() => [Review])
  reviews(): ReviewRow[] {
    return reviews;
  }
}

/** Adds a field to an entity of another subgraph. */
@Resolver(() => Product)
export class ProductReviewsResolver {
  /** Gets the reviews of all the products in a request, in one call. `match` gives each its own. */
  @BatchResolver(() => [Review], { match: "productId" })
  reviews(@Roots("id") ids: string[]): ReviewRow[] {
    return reviews.filter((review) => ids.includes(review.productId));
  }
}
