import { basename } from "node:path";
import type { SubgraphConfig } from "../config/config";
import { CommandError } from "../../common/command-errors";
import { stamped } from "../../common/files/file-stamp";
import { ContentionError, type ModuleHost } from "../../module-host/module-host";
import { printMessage } from "../../common/output";
import { attempt } from "../../module-host/problems";
import { toSource } from "../read-subgraph";
import { Feed, type FeedListener } from "./feed";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";

/** A process that crashes this often, each time within `steadyMs`, stays down until an edit. */
const maxCrashes = 3;
const steadyMs = 10_000;

/** A module. Each edit loads it in a new process, beside the one that is serving. */
export class ModuleFeed extends Feed {
  private watch?: FileWatch;
  private loading?: ModuleHost;
  private readonly serving = new Set<ModuleHost>();
  private crashes = 0;

  constructor(
    config: SubgraphConfig,
    listener: FeedListener,
    private readonly file: string,
    private readonly pool: HostPool,
  ) {
    super(config, listener);
  }

  start(): void {
    void this.load();
  }

  override close(): void {
    super.close();
    this.abandonLoad();
  }

  private abandonLoad(): void {
    this.watch?.close();
    void this.loading?.stop();
    this.loading = undefined;
  }

  private async load(changedFile?: string): Promise<void> {
    this.abandonLoad();
    this.begin(changedFile);
    const watch = (this.watch = new FileWatch((path) => {
      this.crashes = 0;
      if (basename(path) === "package.json") this.pool.dropSpare();
      void this.load(path);
    }));
    watch.add(stamped(this.file));

    const { name } = this.config;
    const host = (this.loading = this.pool.take(this.file));
    const outcome = await attempt(() =>
      host.load(this.file, {
        serveTo: this.pool.pass,
        label: name,
        onDependency: (file) => watch.add(file),
      }),
    );
    if (this.loading !== host) return;
    if (outcome instanceof ContentionError && this.serving.size > 0) return this.takeOver(host);
    this.loading = undefined;
    if (outcome instanceof CommandError) {
      void host.stop();
      return this.settle(undefined, outcome);
    }

    this.serving.add(host);
    void this.restartOnCrash(host);
    const url = outcome.url!;
    this.settle({
      source: toSource(name, url, outcome),
      wake: () => runHealthChecks(url),
      retire: () => this.retire(host),
    });
  }

  /** The old process holds what the new one needs, so for this module the two cannot overlap. */
  private async takeOver(failed: ModuleHost): Promise<void> {
    printMessage(
      `${this.config.name} needs a port or lock of its old process, so that stops first.`,
    );
    await Promise.all([...this.serving].map((host) => this.retire(host)));
    if (this.loading === failed) await this.load();
  }

  private retire(host: ModuleHost): Promise<void> {
    this.serving.delete(host);
    return host.stop();
  }

  private async restartOnCrash(host: ModuleHost): Promise<void> {
    const startedAt = performance.now();
    const reason = await host.ended;
    if (!this.serving.delete(host) || this.closed) return;
    this.crashes = performance.now() - startedAt < steadyMs ? this.crashes + 1 : 1;
    if (this.loading) return printMessage(`[${this.config.name}] ${reason.message}`);
    this.settle(undefined, reason);
    if (this.crashes < maxCrashes) return this.load();
    printMessage(`${this.config.name} keeps crashing. It starts again with the next edit.`);
  }
}

/** The server logs a check that fails, and a process that has gone is reported as a crash. */
function runHealthChecks(url: string): Promise<unknown> {
  return fetch(new URL("/health", url), { method: "HEAD" }).catch(() => {});
}
