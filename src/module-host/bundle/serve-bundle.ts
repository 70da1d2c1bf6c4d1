// The entry point of a bundled subgraph module.
import type * as Server from "../../server";
import { asServerOptions, subgraphOf } from "../subgraph-module";

/** Set on `globalThis` in a process that loads a module only to read its schema or to serve it itself. */
export const hostKey = Symbol.for("subgraft.host");

export async function serveBundle(
  namespace: unknown,
  serveSubgraph: typeof Server.serveSubgraph,
): Promise<void> {
  if (hostKey in globalThis) return;
  try {
    const { subgraph, serverOptions } = await subgraphOf(namespace);
    const { url } = await serveSubgraph(subgraph, asServerOptions(await serverOptions));
    console.log(`Serving ${subgraph.name} at ${url}`);
  } catch (error) {
    console.error(error);
    // The module may hold connections open.
    process.exit(1);
  }
}
