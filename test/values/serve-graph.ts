import type { Subgraph } from "subgraft";
import { serveSubgraph } from "subgraft/server";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { post } from "../store/post";

const local = { port: 0, host: "127.0.0.1", stopOnSignals: false };

/** Real servers behind a real gateway. */
export async function serveGraph(subgraphs: Subgraph[], options = {}) {
  const servers = await Promise.all(
    subgraphs.map((subgraph) => serveSubgraph(subgraph, { ...local, ...options })),
  );
  const supergraph = await composeSupergraph(
    subgraphs.map(({ name, sdl }, index) => ({ name, sdl, url: servers[index].url })),
  );
  const gateway = await serveGateway(supergraph, local);
  const sendTo =
    (url: string) =>
    (query: string, variables = {}) =>
      post(url, query, variables);

  return {
    supergraph,
    send: sendTo(gateway.url),
    sendTo: (name: string) => sendTo(servers[subgraphs.findIndex((it) => it.name === name)].url),
    async stop() {
      await gateway.stop();
      await Promise.all(servers.map(({ stop }) => stop()));
    },
  };
}

export type Graph = Awaited<ReturnType<typeof serveGraph>>;
