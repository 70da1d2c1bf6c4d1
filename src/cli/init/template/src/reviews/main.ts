// Serves this subgraph by itself, as in production.
import { serveSubgraph } from "subgraft/server";
import reviews from "./subgraph.js";

async function main(): Promise<void> {
  const server = await serveSubgraph(await reviews, { port: Number(process.env.PORT || 4002) });
  console.log(`Serving reviews at ${server.url}`);
}

void main();
