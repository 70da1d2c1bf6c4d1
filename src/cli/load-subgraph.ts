import type { SubgraphSource } from "../supergraph";
import type { SubgraphConfig } from "./config/config";
import { readSchemaFiles } from "./config/schema-files";
import { fetchSubgraphSdl } from "./fetch-schema";
import type { HostedSubgraph } from "../module-host/messages";
import { inspectModule } from "../module-host/module-host";

/** Plain data, which a thread can be sent. Only a module has `warnings` and `places`. */
export type LoadedSubgraph = Omit<SubgraphSource, "locate"> & Partial<HostedSubgraph>;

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
      return { ...(await inspectModule(source.path, { label: name })), name, url };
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
