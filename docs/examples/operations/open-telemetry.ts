import type { Subgraph } from "subgraft/typed";
import { serveSubgraph, type SubgraphServer } from "subgraft/server";

export async function serveTraced(subgraph: Subgraph): Promise<SubgraphServer> {
  const server = await serveSubgraph(subgraph, { openTelemetry: true });
  return server;
}
