import { buildSubgraph, type ResolverData } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { createDatabase } from "../platform/database";
import { createEvents } from "../platform/events";
import { commonOptions } from "../platform/server-options";
import { viewerOf } from "../platform/tokens";
import { CustomerResolver, OrderResolver, type Context, type Topics } from "./order-resolvers";
import { StockResolver } from "./resolvers";
import { migrations, type Tables } from "./tables";

export const db = createDatabase<Tables>("inventory", migrations);
export const events = createEvents<Topics>("inventory");

export const serverOptions: ServerOptions<Context> = {
  ...commonOptions(db),
  context: async (source) => ({ db, events, viewer: await viewerOf(source) }),
};

export default buildSubgraph({
  name: "inventory",
  resolvers: [StockResolver, OrderResolver, CustomerResolver],
  strict: true,
  // Here only an order leads to a product, but stock is public.
  acceptWarnings: { ENTITY_UNGUARDED: ["Product"] },
  validationErrors: false,
  authChecker: ({ context }: ResolverData<Context>) => context.viewer !== undefined,
  federation: "2.4", // Apollo Router requires 2.4 or later for subscriptions.
});
