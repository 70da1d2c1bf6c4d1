import { FieldResolver, Query, Resolver, Root } from "type-graphql";
import { Product } from "./product.js";
import { Review } from "./review.js";

/** Stands in for your database. */
const reviews: Review[] = [
  { id: "1", productId: "1", rating: 5, body: "Cuts cleanly." },
  { id: "2", productId: "1", rating: 4, body: "A little stiff at first." },
  { id: "3", productId: "2", rating: 5, body: "Every graft took." },
];

@Resolver(() => Review)
export class ReviewResolver {
  @Query(() => [Review])
  reviews(): Review[] {
    return reviews;
  }

  /** The key is enough: the gateway fetches the other fields from `products`. */
  @FieldResolver(() => Product, { nullable: true })
  product(@Root() review: Review): Product {
    return { id: review.productId };
  }
}

/** Adds a field to an entity of another subgraph. */
@Resolver(() => Product)
export class ProductReviewsResolver {
  @FieldResolver(() => [Review])
  reviews(@Root() product: Product): Review[] {
    return reviews.filter((review) => review.productId === product.id);
  }
}
