import { isDeepStrictEqual } from "node:util";
import type { GraphQLSchema } from "graphql";
import type { SubgraphConfig, SupergraphConfig } from "../config/config";
import { readConfigFile } from "../config/read-config";
import { CommandError, UsageError } from "../../common/command-errors";
import { isHttpUrl } from "../../common/urls";
import { stamped } from "../../common/files/file-stamp";
import { attempt } from "../../module-host/problems";
import type { SubgraphWatcher, WatcherListener } from "./subgraph-watcher";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";
import { isMocked, MockWatcher } from "./mock-watcher";
import { ModuleWatcher } from "./module-watcher";
import { RemoteWatcher } from "./remote-watcher";
import { SdlWatcher } from "./sdl-watcher";

export interface ConfigListener {
  onBusy(watcher: SubgraphWatcher, changedFile: string | undefined): void;
  /** `watcher` is absent if the config itself has changed. */
  onUpdate(watcher?: SubgraphWatcher): void;
  /** What clients see now, so that a mock chooses nothing else. */
  readonly servedApi: () => GraphQLSchema | undefined;
}

/** Watches the config, and keeps a watcher for each of its subgraphs. */
export class ConfigWatcher {
  all: readonly SubgraphWatcher[] = [];
  /** The error from the last read of the config file, if it failed. */
  configFailure?: CommandError;
  private watch?: FileWatch;
  private closed = false;

  constructor(
    public config: SupergraphConfig,
    private readonly pool: HostPool,
    private readonly waitSeconds: number,
    private readonly listener: ConfigListener,
  ) {}

  start(): void {
    this.watchConfig();
    this.applyConfig(this.config);
  }

  close(): void {
    this.closed = true;
    this.watch?.close();
    for (const watcher of this.all) watcher.close();
  }

  private watchConfig(): void {
    const { file, supergraph } = this.config;
    if (file === undefined) return;
    this.watch = new FileWatch(() => void this.reloadConfig(file));
    for (const path of [file, supergraph ?? file, ...this.pool.env.paths])
      this.watch.add(stamped(path));
  }

  private async reloadConfig(file: string): Promise<void> {
    this.watchConfig();
    const outcome = await attempt(() => {
      this.pool.env.load();
      return toDevConfig({ ...readConfigFile(file), contract: this.config.contract });
    });
    if (this.closed) return;
    this.configFailure = outcome instanceof CommandError ? outcome : undefined;
    if (!(outcome instanceof CommandError)) this.applyConfig(outcome);
    this.listener.onUpdate();
  }

  private applyConfig(config: SupergraphConfig): void {
    const before = this.all;
    this.config = config;
    if (config.supergraph) this.watch?.add(stamped(config.supergraph));
    this.all = config.subgraphs.map(
      (subgraph) =>
        before.find((watcher) => isDeepStrictEqual(watcher.config, subgraph)) ??
        this.create(subgraph),
    );
    for (const watcher of before) if (!this.all.includes(watcher)) watcher.close();
    for (const watcher of this.all) if (!before.includes(watcher)) watcher.start();
  }

  private create(config: SubgraphConfig): SubgraphWatcher {
    const { source } = config;
    const listener = {
      onBusy: (changedFile?: string) => this.listener.onBusy(watcher, changedFile),
      onUpdate: () => this.listener.onUpdate(watcher),
    };
    const watchSchema = (to: WatcherListener): SubgraphWatcher =>
      source.kind === "module"
        ? new ModuleWatcher(config, to, source.path, this.pool)
        : source.kind === "subgraph_url"
          ? new RemoteWatcher(config, to, this.waitSeconds)
          : new SdlWatcher(config, to);
    const watcher: SubgraphWatcher = isMocked(config)
      ? new MockWatcher(config, listener, watchSchema, this.pool, this.listener.servedApi)
      : watchSchema(listener);
    return watcher;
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
