import { buildSubgraph } from "subgraft";
import type { ServerOptions } from "subgraft/server";
import { createDatabase } from "../platform/database";
import { commonOptions } from "../platform/server-options";
import { BrandResolver, ProductResolver, type Context } from "./resolvers";
import { migrations, type Tables } from "./tables";

export const db = createDatabase<Tables>("products", migrations);

export const serverOptions: ServerOptions<Context> = {
  ...commonOptions(db),
  context: () => ({ db }),
};

export default buildSubgraph({
  name: "products",
  resolvers: [ProductResolver, BrandResolver],
  strict: true,
});
