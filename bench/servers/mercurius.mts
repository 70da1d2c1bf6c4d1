// Mercurius with JIT and loaders.
import { mercuriusFederationPlugin } from "@mercuriusjs/federation";
import Fastify from "fastify";
import { contextOf, productsWithIds, recentReviewLists, withRequired } from "../shop/data.mjs";
import { resolvers, typeDefs } from "../shop/schema.mjs";

async function loadProducts(queries) {
  const rows = await productsWithIds(queries.map(({ obj }) => obj.id));
  return rows.map((row, index) => withRequired(row, queries[index].obj));
}

const loadRecentReviews = (queries) => recentReviewLists(queries.map(({ obj }) => obj.id));

// A loader's cache would turn every parent into text, to find duplicates that never come.
const uncached = (loader) => ({ loader, opts: { cache: false } });

export async function start({ port = 0 }) {
  const app = Fastify();
  await app.register(mercuriusFederationPlugin, {
    schema: typeDefs,
    resolvers,
    loaders: {
      Product: {
        __resolveReference: uncached(loadProducts),
        recentReviews: uncached(loadRecentReviews),
      },
    },
    jit: 1,
    context: (request) => contextOf(request.headers),
  });
  return `${await app.listen({ host: "127.0.0.1", port })}/graphql`;
}
