import { serveSubgraph } from "subgraft/server";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import products from "./products.js";
import reviews from "./reviews.js";

async function main() {
  const sources = [];
  for (const subgraph of await Promise.all([products, reviews])) {
    const { url } = await serveSubgraph(subgraph, { port: 0 });
    sources.push({ name: subgraph.name, sdl: subgraph.sdl, url });
  }
  const gateway = await serveGateway(await composeSupergraph(sources));
  console.log(`The gateway is at ${gateway.url}`);
}

void main();
