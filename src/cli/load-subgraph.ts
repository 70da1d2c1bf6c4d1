import type { SourceLocation } from "../common/call-site";
import type { SubgraphSource } from "../supergraph";
import type { SubgraphConfig } from "./config/config";
import { readSchemaFiles } from "./config/schema-files";
import { fetchSubgraphSdl } from "./fetch-schema";
import type { BuildWarning } from "../model/problems";
import type { HostedSubgraph } from "../module-host/messages";
import { inspectModule } from "../module-host/module-host";

export interface LoadedSubgraph extends SubgraphSource {
  /** Build warnings, if the subgraph is a module. */
  readonly warnings?: readonly BuildWarning[];
  /** What `locate` looks in, as data that a thread can be sent. */
  readonly places?: ReadonlyMap<string, SourceLocation>;
}

/** Loads a subgraph's schema from its configured source. */
export async function loadSubgraph(
  config: SubgraphConfig,
  signal?: AbortSignal,
): Promise<LoadedSubgraph> {
  const { name, source, access, routingUrl, supergraphUrl } = config;
  const url = routingUrl ?? supergraphUrl ?? "";
  switch (source.kind) {
    case "supergraph":
      return { ...source.subgraph, url, access };
    case "module":
      return toLoadedSubgraph(name, url, await inspectModule(source.path, { label: name }));
    case "file":
      return { name, url, access, ...readSchemaFiles(source) };
    case "sdl":
      return { name, url, access, sdl: source.sdl };
    case "subgraph_url": {
      const sdl = await fetchSubgraphSdl(source.url, { headers: source.headers, signal });
      return { name, url, access, sdl };
    }
  }
}

export function toLoadedSubgraph(
  name: string,
  url: string,
  hosted: HostedSubgraph,
): LoadedSubgraph {
  const { sdl, warnings, guards } = hosted;
  const places = new Map(hosted.places);
  return {
    name,
    url,
    sdl,
    warnings,
    guards,
    places,
    locate: (coordinate) => places.get(coordinate),
  };
}
