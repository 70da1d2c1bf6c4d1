import { buildSubgraph } from "subgraft";
import type { ServerOptions } from "subgraft/server";
import { ProductReviewsResolver, ReviewResolver } from "./review-resolvers.js";

export default buildSubgraph({
  name: "reviews",
  resolvers: [ReviewResolver, ProductReviewsResolver],
  strict: true,
});

/** For the built server, and but for the port, for `subgraft dev`. */
export const serverOptions: ServerOptions = { port: Number(process.env.PORT || 4002) };
