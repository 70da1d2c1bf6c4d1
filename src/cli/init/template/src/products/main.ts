// Serves this subgraph by itself, as in production.
import { serveSubgraph } from "subgraft/server";
import products from "./subgraph.js";

async function main(): Promise<void> {
  const server = await serveSubgraph(await products, { port: Number(process.env.PORT || 4001) });
  console.log(`Serving products at ${server.url}`);
}

void main();
