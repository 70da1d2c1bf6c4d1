import { type Gateway, serveGateway, type Supergraph } from "subgraft/supergraph";

export async function serve(supergraph: Supergraph): Promise<Gateway> {
  const gateway = await serveGateway(supergraph, {
    gatewaySecret: process.env.GATEWAY_SECRET,
    forwardHeaders: ["authorization", "cookie", "accept-language"],
    subgraphs: { reviews: { timeoutMs: 2000 } },
  });
  console.log(`The gateway is at ${gateway.url}`);
  return gateway;
}
