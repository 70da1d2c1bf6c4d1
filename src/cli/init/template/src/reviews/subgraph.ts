import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { ProductReviewsResolver, ReviewResolver } from "./review-resolvers.js";

export default buildSubgraph({
  name: "reviews",
  resolvers: [ReviewResolver, ProductReviewsResolver],
  strict: true,
  validationErrors: false, // They would repeat the input, passwords too.
});

/** Used by the bundle and by `subgraft dev`, which ignores the port. */
export const serverOptions: ServerOptions = {
  port: Number(process.env.PORT || 4002),
  limits: { operationMs: 30_000 },
};
