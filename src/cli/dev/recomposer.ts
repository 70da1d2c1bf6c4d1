import type { SubgraphSource, Supergraph } from "../../supergraph";
import { composeSources } from "../compose-config";
import type { SupergraphConfig } from "../config/config";

/** Caches the last composition. Most edits change no schema, only a subgraph's port. */
export class Recomposer {
  private last?: { key: string; sources: readonly SubgraphSource[]; supergraph: Supergraph };

  async compose(sources: readonly SubgraphSource[], config: SupergraphConfig): Promise<Supergraph> {
    const key = JSON.stringify([
      config.federation,
      sources.map(({ name, sdl, guards, access }) => [name, sdl, guards, access]),
    ]);
    const moved = key === this.last?.key && moveSubgraphs(this.last, sources);
    const supergraph = moved || (await composeSources(sources, config));
    this.last = { key, sources, supergraph };
    return supergraph;
  }
}

/**
 * Replaces the subgraph URLs in a supergraph. Returns `undefined` if it cannot find each exactly
 * once.
 */
function moveSubgraphs(
  before: { sources: readonly SubgraphSource[]; supergraph: Supergraph },
  after: readonly SubgraphSource[],
): Supergraph | undefined {
  let { sdl } = before.supergraph;
  for (const [index, source] of before.sources.entries()) {
    const parts = sdl.split(joinGraph(source));
    if (parts.length !== 2) return undefined;
    sdl = parts.join(joinGraph(after[index]!));
  }
  return { ...before.supergraph, sdl };
}

function joinGraph({ name, url }: SubgraphSource): string {
  return `@join__graph(name: ${JSON.stringify(name)}, url: ${JSON.stringify(url)})`;
}
