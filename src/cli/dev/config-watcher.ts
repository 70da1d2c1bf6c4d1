import { isDeepStrictEqual } from "node:util";
import type { SubgraphConfig, SupergraphConfig } from "../config/config";
import { readConfigFile } from "../config/read-config";
import { CommandError, UsageError } from "../../common/command-errors";
import { isHttpUrl } from "../../common/urls";
import { stamped } from "../../common/files/file-stamp";
import { attempt } from "../../module-host/problems";
import type { SubgraphWatcher } from "./subgraph-watcher";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";
import { ModuleWatcher } from "./module-watcher";
import { RemoteWatcher } from "./remote-watcher";
import { SdlWatcher } from "./sdl-watcher";

export interface ConfigListener {
  onBusy(watcher: SubgraphWatcher, changedFile: string | undefined): void;
  /** `watcher` is absent if the config itself has changed. */
  onUpdate(watcher?: SubgraphWatcher): void;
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
    const { file } = this.config;
    if (file === undefined) return;
    this.watch = new FileWatch(() => void this.reloadConfig(file));
    for (const path of [file, ...this.pool.env.paths]) this.watch.add(stamped(path));
  }

  private async reloadConfig(file: string): Promise<void> {
    this.watchConfig();
    const outcome = await attempt(() => {
      this.pool.env.load();
      return requireRoutingUrls(readConfigFile(file));
    });
    if (this.closed) return;
    this.configFailure = outcome instanceof CommandError ? outcome : undefined;
    if (!(outcome instanceof CommandError)) this.applyConfig(outcome);
    this.listener.onUpdate();
  }

  private applyConfig(config: SupergraphConfig): void {
    const before = this.all;
    this.config = config;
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
    const watcher: SubgraphWatcher =
      source.kind === "module"
        ? new ModuleWatcher(config, listener, source.path, this.pool)
        : source.kind === "subgraph_url"
          ? new RemoteWatcher(config, listener, this.waitSeconds)
          : new SdlWatcher(config, listener);
    return watcher;
  }
}

/** Returns the config, or throws if a subgraph that is not a module has no HTTP routing URL. */
export function requireRoutingUrls(config: SupergraphConfig): SupergraphConfig {
  const unreachable = config.subgraphs
    .filter(({ source, routingUrl = "" }) => source.kind !== "module" && !isHttpUrl(routingUrl))
    .map(({ name }) => `The subgraph "${name}" needs a routing_url with http:// or https://.`);
  if (unreachable.length === 0) return config;
  const reason = "dev starts only modules; the gateway calls other subgraphs where they run.";
  throw new UsageError([...unreachable, reason].join("\n"));
}
