import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { createDatabase } from "../platform/database";
import { createEvents } from "../platform/events";
import { commonOptions } from "../platform/server-options";
import { viewerOf } from "../platform/tokens";
import {
  ProductResolver,
  ReviewResolver,
  UserResolver,
  type Context,
  type Topics,
} from "./resolvers";
import { migrations, type Tables } from "./tables";

export const db = createDatabase<Tables>("reviews", migrations);
export const events = createEvents<Topics>("reviews");

export const serverOptions: ServerOptions<Context> = {
  ...commonOptions(db, { events: events.health }),
  context: async (source) => ({ db, events, viewer: await viewerOf(source) }),
};

export default buildSubgraph({
  name: "reviews",
  resolvers: [ReviewResolver, ProductResolver, UserResolver],
  strict: true,
  validationErrors: false,
  federation: "2.4", // Apollo Router requires 2.4 or later for subscriptions.
});
