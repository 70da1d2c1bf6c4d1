// @apollo/subgraph, schema-first.
import { buildSubgraphSchema } from "@apollo/subgraph";
import { parse } from "graphql";
import { resolvers, typeDefs } from "../shop/schema.mjs";
import { serveOnApollo } from "./apollo-server.mjs";
import { contextWithLoader, loadProduct, loadRecentReviews } from "./loader.mjs";

const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external", "@requires"])`;

export function start() {
  const Product = {
    ...resolvers.Product,
    recentReviews: loadRecentReviews,
    __resolveReference: loadProduct,
  };
  const schema = buildSubgraphSchema([
    { typeDefs: parse(link + typeDefs), resolvers: { ...resolvers, Product } },
  ]);
  return serveOnApollo({ schema }, contextWithLoader);
}
