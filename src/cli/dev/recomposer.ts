import type { SubgraphSource } from "../../supergraph";
import type { Composed, ComposerRequest } from "./composer-thread";

/** Caches the last composition. Most edits change no schema, only a subgraph's port. */
export class Recomposer {
  private last?: { key: string; sources: readonly SubgraphSource[]; supergraph: Composed };

  constructor(private readonly composeAnew: (request: ComposerRequest) => Promise<Composed>) {}

  async compose(
    sources: ComposerRequest["sources"],
    { federation, contract }: ComposerRequest["config"],
  ): Promise<Composed> {
    const config = { federation, contract };
    const key = JSON.stringify([
      config,
      sources.map(({ name, sdl, guards, access }) => [name, sdl, guards, access]),
    ]);
    const moved = key === this.last?.key && moveSubgraphs(this.last, sources);
    const supergraph = moved || (await this.composeAnew({ sources, config }));
    this.last = { key, sources, supergraph };
    return supergraph;
  }
}

/**
 * Replaces the subgraph URLs in a supergraph. Returns `undefined` if it cannot find each exactly
 * once.
 */
function moveSubgraphs(
  before: { sources: readonly SubgraphSource[]; supergraph: Composed },
  after: readonly SubgraphSource[],
): Composed | undefined {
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
