import { basename } from "node:path";
import { CommandError } from "../../common/command-errors";
import { stamped } from "../../common/files/file-stamp";
import { printMessage } from "../../common/output";
import {
  ResourceBusyError,
  type LoadOptions,
  type ModuleHost,
} from "../../module-host/module-host";
import { attempt } from "../../module-host/problems";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";

export interface WatchedModule<Loaded> {
  /** Its name in messages. */
  readonly name: string;
  readonly file: string;
  load(host: ModuleHost, options: LoadOptions): Promise<Loaded>;
  onBusy(changedFile: string | undefined): void;
  /** `retire` ends this version's process. */
  onLoaded(loaded: Loaded, retire: () => Promise<void>): void;
  onFailed(error: CommandError): void;
}

/**
 * After this many crashes in a row, each within `stableAfterMs` of starting, a module stays down
 * until an edit.
 */
const maxCrashes = 3;
const stableAfterMs = 10_000;

/**
 * Reloads a module in a new process after each edit or crash, while the old process keeps serving.
 */
export class ModuleReloader<Loaded> {
  private watch?: FileWatch;
  private loading?: ModuleHost;
  private readonly serving = new Set<ModuleHost>();
  private crashes = 0;
  private closed = false;

  constructor(
    private readonly module: WatchedModule<Loaded>,
    private readonly pool: HostPool,
  ) {}

  start(): void {
    void this.load();
  }

  close(): void {
    this.closed = true;
    this.abandonLoad();
  }

  private abandonLoad(): void {
    this.watch?.close();
    void this.loading?.stop();
    this.loading = undefined;
  }

  private async load(changedFile?: string): Promise<void> {
    this.abandonLoad();
    const { module } = this;
    module.onBusy(changedFile);
    const watch = (this.watch = new FileWatch((path) => {
      this.crashes = 0;
      if (basename(path) === "package.json") this.pool.dropSpare();
      void this.load(path);
    }));
    for (const path of [module.file, ...this.pool.env.paths]) watch.add(stamped(path));

    const host = (this.loading = this.pool.take(module.file));
    await this.pool.debugPorts?.open(module.name, host);
    if (this.loading !== host) return;
    const outcome = await attempt(() =>
      module.load(host, { label: module.name, onDependency: (file) => watch.add(file) }),
    );
    if (this.loading !== host) return;
    if (outcome instanceof ResourceBusyError && this.serving.size > 0) return this.takeOver(host);
    this.loading = undefined;
    if (outcome instanceof CommandError) {
      void host.stop();
      return module.onFailed(outcome);
    }

    this.serving.add(host);
    void this.restartOnCrash(host);
    module.onLoaded(outcome, () => this.retire(host));
  }

  /** Stops the old process first, because it holds a port or lock that the new one needs. */
  private async takeOver(failed: ModuleHost): Promise<void> {
    printMessage(
      `${this.module.name} needs a port or lock that its old process holds. Stopping that process first.`,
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
    this.crashes = performance.now() - startedAt < stableAfterMs ? this.crashes + 1 : 1;
    if (this.loading) return printMessage(`[${this.module.name}] ${reason.message}`);
    this.module.onFailed(reason);
    if (this.crashes < maxCrashes) return this.load();
    printMessage(`${this.module.name} keeps crashing. It starts again with the next edit.`);
  }
}
