// subgraft's gateway, with default options.
import { requireFrom } from "./checkout.mjs";

export async function start({ checkout, supergraph }) {
  const { serveGateway } = requireFrom(checkout)("subgraft/supergraph");
  return (await serveGateway(supergraph, { host: "127.0.0.1", port: 0 })).url;
}
