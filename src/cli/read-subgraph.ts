import type { SubgraphSource } from "../supergraph";
import type { SubgraphConfig } from "./config/config";
import { fetchSubgraphSdl } from "./fetch-subgraph-sdl";
import { readTextFile } from "../common/files/read-text-file";
import type { HostedSubgraph } from "../module-host/messages";
import { inspectModule } from "../module-host/module-host";

/** Gets a subgraph's schema from where the config says that it is. */
export async function readSubgraph(
  config: SubgraphConfig,
  signal?: AbortSignal,
): Promise<SubgraphSource> {
  const { name, source, routingUrl: url = "" } = config;
  switch (source.kind) {
    case "module":
      return toSource(name, url, await inspectModule(source.path, name));
    case "file":
      return { name, url, sdl: readTextFile(source.path, "the schema"), file: source.path };
    case "sdl":
      return { name, url, sdl: source.sdl };
    case "subgraph_url": {
      const sdl = await fetchSubgraphSdl(source.url, { headers: source.headers, signal });
      return { name, url, sdl };
    }
  }
}

export function toSource(name: string, url: string, hosted: HostedSubgraph): SubgraphSource {
  const places = new Map(hosted.places);
  return { name, url, sdl: hosted.sdl, locate: (coordinate) => places.get(coordinate) };
}
