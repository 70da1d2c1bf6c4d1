import type { HostedSubgraph } from "../../module-host/messages";
import type { SubgraphConfig } from "../config/config";
import { toSource } from "../read-subgraph";
import { Feed, type FeedListener } from "./feed";
import type { HostPool } from "./host-pool";
import { ModuleWatcher } from "./module-watcher";

/** A subgraph module, which `dev` serves itself. */
export class ModuleFeed extends Feed {
  private readonly watcher: ModuleWatcher<HostedSubgraph>;

  constructor(config: SubgraphConfig, listener: FeedListener, file: string, pool: HostPool) {
    super(config, listener);
    const { name } = config;
    this.watcher = new ModuleWatcher(
      {
        name,
        file,
        load: (host, options) => host.load(file, { ...options, serveTo: pool.pass }),
        onBusy: (changedFile) => this.begin(changedFile),
        onLoaded: (hosted, retire) => {
          const url = hosted.url!;
          this.settle({
            source: toSource(name, url, hosted),
            wake: () => runHealthChecks(url),
            retire,
          });
        },
        onFailed: (error) => this.settle(undefined, error),
      },
      pool,
    );
  }

  start(): void {
    this.watcher.start();
  }

  override close(): void {
    super.close();
    this.watcher.close();
  }
}

/** The server logs a check that fails, and a process that has gone is reported as a crash. */
function runHealthChecks(url: string): Promise<unknown> {
  return fetch(new URL("/health", url), { method: "HEAD" }).catch(() => {});
}
