import { buildSubgraph } from "subgraft";
import { ProductReviewsResolver, ReviewResolver } from "./review-resolvers.js";

export default buildSubgraph({
  name: "reviews",
  resolvers: [ReviewResolver, ProductReviewsResolver],
  strict: true,
});
