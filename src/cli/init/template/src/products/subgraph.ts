import { buildSubgraph } from "subgraft";
import type { ServerOptions } from "subgraft/server";
import { ProductResolver } from "./product-resolver.js";

export default buildSubgraph({ name: "products", resolvers: [ProductResolver], strict: true });

/** For the built server, and but for the port, for `subgraft dev`. */
export const serverOptions: ServerOptions = { port: Number(process.env.PORT || 4001) };
