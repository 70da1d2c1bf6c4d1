// subgraft, with default options or with one feature on.
import { contextOf } from "../shop/data.mjs";
import { requireFrom } from "./checkout.mjs";
import { buildShop } from "./subgraft-shop.mjs";

/** How often the plugin's hook, the middleware or the row guard has run. */
export let calls = 0;

const countingPlugin = {
  async requestDidStart() {
    return {
      async willSendResponse() {
        calls++;
      },
    };
  },
};

async function countingMiddleware(_, next) {
  calls++;
  return next();
}

function countingGuard(products, { member }) {
  calls++;
  return products.map(({ stock }) => member && stock >= 0);
}

const features = {
  none: () => ({}),
  cacheHint: ({ CacheControl }) => ({ build: { onProduct: CacheControl({ maxAge: 60 }) } }),
  authenticated: ({ Authenticated }) => ({
    build: { onProduct: Authenticated(), access: ({ member }) => (member ? {} : null) },
  }),
  rowGuard: ({ RowGuard }) => ({ build: { onProduct: RowGuard(countingGuard) } }),
  plugin: () => ({ server: { plugins: [countingPlugin] } }),
  resolverMiddleware: () => ({ build: { resolverMiddlewares: [countingMiddleware] } }),
  middleware: () => ({ build: { globalMiddlewares: [countingMiddleware] } }),
};

export async function start({ checkout, feature = "none", port = 0 }) {
  const require = requireFrom(checkout);
  const subgraft = require("subgraft");
  const { build, server } = features[feature](subgraft);
  // A baseline that has no @BatchResolver batches with DataLoader, as its users would.
  const { loadRecentReviews } = subgraft.BatchResolver ? {} : await import("./loader.mjs");
  const libraries = { ...require("class-validator"), ...require("type-graphql"), ...subgraft };
  const subgraph = await buildShop(libraries, { loadRecentReviews, ...build });
  const { url } = await require("subgraft/server").serveSubgraph(subgraph, {
    host: "127.0.0.1",
    port,
    context: ({ req }) => contextOf(req.headers),
    ...server,
  });
  return url;
}

export function builder() {
  const require = requireFrom();
  const { buildSubgraph, Key, ReferenceResolver } = require("subgraft");
  return {
    require,
    Key,
    build: async (resolvers) =>
      (await buildSubgraph({ name: "many", resolvers, authChecker: () => true })).schema,
    resolveReferences: (resolver) => ReferenceResolver()(resolver.prototype, "byReference", {}),
  };
}
