// Mercurius with JIT and loaders.
import { mercuriusFederationPlugin } from "@mercuriusjs/federation";
import Fastify from "fastify";
import { contextOf, productsWithIds, withRequired } from "../shop/data.mjs";
import { resolvers, typeDefs } from "../shop/schema.mjs";

async function loader(queries) {
  const rows = await productsWithIds(queries.map(({ obj }) => obj.id));
  return rows.map((row, index) => withRequired(row, queries[index].obj));
}

export async function start() {
  const app = Fastify();
  await app.register(mercuriusFederationPlugin, {
    schema: typeDefs,
    resolvers,
    // The loader's cache would turn every reference into text, to find duplicates that never come.
    loaders: { Product: { __resolveReference: { loader, opts: { cache: false } } } },
    jit: 1,
    context: (request) => contextOf(request.headers),
  });
  return `${await app.listen({ host: "127.0.0.1", port: 0 })}/graphql`;
}
