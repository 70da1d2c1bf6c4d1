import type { ServerOptions } from "subgraft/server";
import { buildSubgraph } from "subgraft/typed";
import { AddReview } from "./add-review.js";
import { ProductReviews } from "./product-reviews.js";
import { ReviewList } from "./review-list.js";

export default buildSubgraph({
  name: "reviews",
  resolvers: [ProductReviews, ReviewList, AddReview],
  strict: true,
});

export const serverOptions: ServerOptions = { gatewaySecret: process.env.GATEWAY_SECRET };
