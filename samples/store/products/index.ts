import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { commonOptions, operationMs } from "../platform/server-options";
import { timeoutSeconds } from "../runs/queue";
import { RunResolver, runsHealth } from "../runs/resolvers";
import { db, runner } from "./database";
import { BrandResolver, ProductResolver, type Context } from "./resolvers";

export { db, worker } from "./database";

export const serverOptions: ServerOptions<Context> = {
  ...commonOptions(db, { runs: () => runsHealth(runner.db) }),
  // `importPrices` may wait for a whole attempt.
  limits: { operationMs: operationMs + timeoutSeconds * 1_000 },
  context: () => ({ db, runner }),
};

export default buildSubgraph({
  name: "products",
  resolvers: [ProductResolver, BrandResolver, RunResolver],
  strict: true,
  validationErrors: false,
});
