// subgraft, with default options.
import { createRequire } from "node:module";
import { contextOf, productsWithIds } from "../shop/data.mjs";
import { shopClasses } from "./shop-classes.mjs";

// The built package uses the root install's graphql and type-graphql, so these classes must too.
const require = createRequire(new URL("../../package.json", import.meta.url));
require("reflect-metadata");
const subgraft = require("subgraft");
const { Resolver } = require("type-graphql");
const { buildSubgraph, Reference, ReferenceResolver } = subgraft;

export async function start() {
  const { Product, ShopResolver, authChecker } = shopClasses(require, subgraft);

  @Resolver(() => Product)
  class ProductReferences {
    @ReferenceResolver({ batch: true })
    byIds(@Reference("id") ids: string[]) {
      return productsWithIds(ids);
    }
  }

  const resolvers = [ShopResolver, ProductReferences];
  const subgraph = await buildSubgraph({ name: "shop", resolvers, authChecker });
  const { url } = await require("subgraft/server").serveSubgraph(subgraph, {
    host: "127.0.0.1",
    port: 0,
    context: ({ req }) => contextOf(req.headers),
  });
  return url;
}

export const builder = {
  require,
  Key: subgraft.Key,
  build: async (resolvers) => (await buildSubgraph({ name: "many", resolvers })).schema,
  resolveReferences: (resolver) => ReferenceResolver()(resolver.prototype, "byReference", {}),
};
