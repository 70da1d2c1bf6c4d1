// type-graphql's recipe for federation: print the schema, and build a subgraph from the text.
import { createRequire } from "node:module";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { printSchemaWithDirectives } from "@graphql-tools/utils";
import { parse } from "graphql";
import { serveOnApollo } from "./apollo-server.mjs";
import { contextWithLoader, loadProduct, loadRecentReviews } from "./loader.mjs";
import { shopClasses } from "./shop-classes.mjs";

const require = createRequire(import.meta.url);
require("reflect-metadata");
const { buildSchema, createResolversMap, Directive } = require("type-graphql");

const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external", "@requires"])`;
const federation = {
  Key: (fields) => Directive(`@key(fields: "${fields}")`),
  External: () => Directive("@external"),
  Requires: (fields) => Directive(`@requires(fields: "${fields}")`),
};

async function buildByRecipe(options, referenceResolvers) {
  const schema = await buildSchema({ ...options, skipCheck: true });
  const resolvers = createResolversMap(schema);
  for (const [type, __resolveReference] of referenceResolvers) {
    resolvers[type] = { ...resolvers[type], __resolveReference };
  }
  const typeDefs = parse(`${link}\n${printSchemaWithDirectives(schema)}`);
  return buildSubgraphSchema([{ typeDefs, resolvers }]);
}

export async function start() {
  const libraries = { ...require("class-validator"), ...require("type-graphql"), ...federation };
  const { resolvers, authChecker } = shopClasses(libraries, loadRecentReviews);
  const options = { resolvers, authChecker, validate: true };
  const schema = await buildByRecipe(options, [["Product", loadProduct]]);
  return serveOnApollo({ schema }, contextWithLoader);
}

export const builder = () => ({
  require,
  Key: federation.Key,
  build: (resolvers) =>
    buildByRecipe(
      { resolvers, validate: true },
      resolvers.map((resolver) => [resolver.entityName, resolver.prototype.byReference]),
    ),
});
