import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { Product } from "./product.js";

export default buildSubgraph({ name: "reviews", types: [Product] });

export const serverOptions: ServerOptions = {
  context: ({ req }) => ({ token: req.headers.authorization }),
};
