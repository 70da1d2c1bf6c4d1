import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { ProductResolver } from "./product-resolver.js";

export default buildSubgraph({
  name: "products",
  resolvers: [ProductResolver],
  strict: true,
  validationErrors: false, // They would repeat the input, passwords too.
});

/** Used by the bundle and by `subgraft dev`, which ignores the port. */
export const serverOptions: ServerOptions = {
  port: Number(process.env.PORT || 4001),
  limits: { operationMs: 30_000 },
};
