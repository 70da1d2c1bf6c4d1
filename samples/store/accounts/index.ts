import { buildSubgraph } from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";
import { createDatabase } from "../platform/database";
import { commonOptions } from "../platform/server-options";
import { viewerOf } from "../platform/tokens";
import { UserResolver, type Context } from "./resolvers";
import { migrations, type Tables } from "./tables";

export const db = createDatabase<Tables>("accounts", migrations);

export const serverOptions: ServerOptions<Context> = {
  ...commonOptions(db),
  context: async (source) => ({ db, viewer: await viewerOf(source) }),
};

export default buildSubgraph({
  name: "accounts",
  resolvers: [UserResolver],
  strict: true,
  validationErrors: false,
});
