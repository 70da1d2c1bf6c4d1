import type { ServerOptions } from "subgraft/server";
import { buildSubgraph } from "subgraft/typed";
import { ProductResolver } from "./product-resolver.js";

export default buildSubgraph({ name: "products", resolvers: [ProductResolver], strict: true });

export const serverOptions: ServerOptions = { gatewaySecret: process.env.GATEWAY_SECRET };
