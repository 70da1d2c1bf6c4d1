import { isDeepStrictEqual } from "node:util";
import { CommandError, UsageError } from "../../common/command-errors";
import { isHttpUrl } from "../../common/urls";
import { attempt } from "../../module-host/problems";
import type { SupergraphConfig } from "../config/config";
import { readConfigFile } from "../config/read-config";
import { FileWatch } from "./file-watch";
import { Watched, type WatchListener } from "./watched";
import { isMocked, WatchedMock } from "./watched-mock";
import { type DevContext, type SubgraphVersion, WatchedSubgraph } from "./watched-subgraph";

/** The config, and each of its subgraphs. */
export class WatchedConfig extends Watched<SupergraphConfig> {
  subgraphs: readonly WatchedSubgraph[] = [];

  constructor(
    override latest: SupergraphConfig,
    private readonly context: DevContext,
    private readonly subgraphListener: WatchListener<SubgraphVersion>,
    onUpdate: () => void,
  ) {
    super("config", { onBusy() {}, onUpdate });
  }

  start(): void {
    this.watchFiles();
    this.startSubgraphs(this.latest);
  }

  override close(): void {
    super.close();
    for (const subgraph of this.subgraphs) subgraph.close();
  }

  private watchFiles(): void {
    const { file } = this.latest;
    if (file === undefined) return;
    const list = () => [file, this.latest.supergraph ?? file, ...this.context.pool.env.paths];
    new FileWatch(list, () => void this.reload(file), this.begin());
  }

  private async reload(file: string): Promise<void> {
    this.watchFiles();
    const outcome = await attempt(() => {
      this.context.pool.reloadEnv();
      return toDevConfig({ ...readConfigFile(file), contract: this.latest.contract });
    });
    if (!this.closed && !(outcome instanceof CommandError)) this.startSubgraphs(outcome);
    this.finish(outcome);
  }

  /** A subgraph whose entry has not changed keeps running. */
  private startSubgraphs({ subgraphs }: SupergraphConfig): void {
    const before = this.subgraphs;
    this.subgraphs = subgraphs.map((config) => {
      const kept = before.find((subgraph) => isDeepStrictEqual(subgraph.config, config));
      const Kind = isMocked(config) ? WatchedMock : WatchedSubgraph;
      return kept ?? new Kind(config, this.context, this.subgraphListener);
    });
    for (const subgraph of before) if (!this.subgraphs.includes(subgraph)) subgraph.close();
    for (const subgraph of this.subgraphs) if (!before.includes(subgraph)) subgraph.start();
  }
}

/**
 * Drops the URLs that only the supergraph names: they are production's, and `dev` forwards
 * credentials. Throws if a subgraph that the gateway must call has no HTTP URL.
 */
export function toDevConfig(config: SupergraphConfig): SupergraphConfig {
  const subgraphs = config.subgraphs.map(({ supergraphUrl, ...subgraph }) => subgraph);
  const unreachable = subgraphs
    .filter((it) => it.source.kind !== "module" && !isMocked(it) && !isHttpUrl(it.routingUrl!))
    .map(({ name }) => `The subgraph "${name}" needs a routing_url with http:// or https://.`);
  if (unreachable.length === 0) return { ...config, subgraphs };
  const reason = "The gateway calls it there. To mock it instead, add mock: true.";
  throw new UsageError([...unreachable, reason].join("\n"));
}
