import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { createDatabase } from "../platform/database";
import { commonOptions } from "../platform/server-options";
import { StockResolver, type Context } from "./resolvers";
import { migrations, type Tables } from "./tables";

export const db = createDatabase<Tables>("inventory", migrations);

export const serverOptions: ServerOptions<Context> = {
  ...commonOptions(db),
  context: () => ({ db }),
};

export default buildSubgraph({ name: "inventory", resolvers: [StockResolver], strict: true });
