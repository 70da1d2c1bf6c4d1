import { basename } from "node:path";
import { CommandError } from "../../common/command-errors";
import { stamped } from "../../common/files/file-stamp";
import { printMessage } from "../../common/output";
import { ContentionError, type LoadOptions, type ModuleHost } from "../../module-host/module-host";
import { attempt } from "../../module-host/problems";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";

export interface WatchedModule<Loaded> {
  /** What the terminal calls it. */
  readonly name: string;
  readonly file: string;
  load(host: ModuleHost, options: LoadOptions): Promise<Loaded>;
  onBusy(changedFile: string | undefined): void;
  /** `retire` ends this version's process. */
  onLoaded(loaded: Loaded, retire: () => Promise<void>): void;
  onFailed(error: CommandError): void;
}

/** A process that crashes this often, each time within `steadyMs`, stays down until an edit. */
const maxCrashes = 3;
const steadyMs = 10_000;

/** Loads a module in a new process after each edit or crash, beside the one that is serving. */
export class ModuleWatcher<Loaded> {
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
    if (outcome instanceof ContentionError && this.serving.size > 0) return this.takeOver(host);
    this.loading = undefined;
    if (outcome instanceof CommandError) {
      void host.stop();
      return module.onFailed(outcome);
    }

    this.serving.add(host);
    void this.restartOnCrash(host);
    module.onLoaded(outcome, () => this.retire(host));
  }

  /** The old process holds what the new one needs, so for this module the two cannot overlap. */
  private async takeOver(failed: ModuleHost): Promise<void> {
    printMessage(
      `${this.module.name} needs a port or lock of its old process, so that stops first.`,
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
    if (this.loading) return printMessage(`[${this.module.name}] ${reason.message}`);
    this.module.onFailed(reason);
    if (this.crashes < maxCrashes) return this.load();
    printMessage(`${this.module.name} keeps crashing. It starts again with the next edit.`);
  }
}
