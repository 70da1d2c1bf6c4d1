import type { HostedSubgraph } from "../../module-host/messages";
import type { SubgraphConfig } from "../config/config";
import { toLoadedSubgraph } from "../load-subgraph";
import { SubgraphWatcher, type WatcherListener } from "./subgraph-watcher";
import type { HostPool } from "./host-pool";
import { ModuleReloader } from "./module-reloader";

/** Watches a subgraph module, which `dev` serves itself. */
export class ModuleWatcher extends SubgraphWatcher {
  private readonly reloader: ModuleReloader<HostedSubgraph>;

  constructor(config: SubgraphConfig, listener: WatcherListener, file: string, pool: HostPool) {
    super(config, listener);
    const { name } = config;
    this.reloader = new ModuleReloader(
      {
        name,
        file,
        load: (host, options) => host.load(file, { ...options, serveTo: pool.credentials }),
        onBusy: (changedFile) => this.begin(changedFile),
        onLoaded: (hosted, retire) => {
          const url = hosted.url!;
          this.finish({
            source: toLoadedSubgraph(name, url, hosted),
            warmUp: () => runHealthChecks(url),
            retire,
          });
        },
        onFailed: (error) => this.finish(undefined, error),
      },
      pool,
    );
  }

  start(): void {
    this.reloader.start();
  }

  override close(): void {
    super.close();
    this.reloader.close();
  }
}

/** Errors are ignored: the server logs failed checks, and a dead process is reported as a crash. */
function runHealthChecks(url: string): Promise<unknown> {
  return fetch(new URL("/health", url), { method: "HEAD" }).catch(() => {});
}
