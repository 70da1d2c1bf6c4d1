import { buildSubgraph } from "subgraft";
import { ProductResolver } from "./product-resolver.js";

export default buildSubgraph({ name: "products", resolvers: [ProductResolver], strict: true });
