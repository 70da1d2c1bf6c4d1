import type { Subgraph } from "subgraft/typed";
import { serveSubgraph, type SubgraphServer } from "subgraft/server";

export async function serve(products: Subgraph): Promise<SubgraphServer> {
  const server = await serveSubgraph(products, {
    gatewaySecret: process.env.GATEWAY_SECRET,
    context: ({ req, signal }) => ({ user: req.headers["x-user"], signal }),
    limits: { depth: 20 },
  });
  console.log(`Serving ${products.name} at ${server.url}`);
  return server;
}
