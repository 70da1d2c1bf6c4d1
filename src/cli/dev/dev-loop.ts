import { formatSubgraphError, combineErrors } from "../compose-config";
import type { SupergraphConfig } from "../config/config";
import { CommandError, messageOf, SchemaError } from "../../common/command-errors";
import type { DevGateway } from "../../dev-page";
import { attempt, problemsOf } from "../../module-host/problems";
import { warningsOf } from "../warnings";
import type { AccessModule } from "./access-module";
import type { SubgraphWatcher, SubgraphVersion } from "./subgraph-watcher";
import { type Composed, ComposerThread } from "./composer-thread";
import { ConfigWatcher } from "./config-watcher";
import type { HostPool } from "./host-pool";
import { MockWatcher } from "./mock-watcher";
import { DevReporter } from "./dev-reporter";
import { Recomposer } from "./recomposer";

/** Keeps the gateway serving the newest subgraph versions that compose. */
export class DevLoop {
  private readonly configWatcher: ConfigWatcher;
  private readonly reporter = new DevReporter();
  private readonly composer = new ComposerThread();
  private readonly recomposer = new Recomposer((request) =>
    this.reporter.composing(request.sources.length, this.composer.compose(request)),
  );
  /** Every version that has not been retired. */
  private readonly versions = new Set<SubgraphVersion>();
  private served: readonly SubgraphVersion[] = [];
  private servedApi?: Composed["apiSchema"];
  /** Why the newest versions are not served. */
  private compositionError?: CommandError;
  private updates = Promise.resolve();
  private firstStart?: { resolve(supergraph: Composed): void; reject(error: unknown): void };
  private stopped = false;

  constructor(
    config: SupergraphConfig,
    private readonly gateway: DevGateway,
    private readonly pool: HostPool,
    waitSeconds: number,
    private readonly access?: AccessModule,
  ) {
    this.configWatcher = new ConfigWatcher(config, pool, waitSeconds, {
      onBusy: (watcher, changedFile) => this.reporter.busy(watcher.config.name, changedFile),
      onUpdate: (watcher) => this.schedule(watcher),
      servedApi: () => this.servedApi?.(),
    });
    gateway.onMockedValues((subgraph, fields) => this.reporter.mockedValues(subgraph, fields));
  }

  /** Resolves once the first supergraph is served, and rejects on any error before that. */
  async start(): Promise<Composed> {
    const served = new Promise<Composed>((resolve, reject) => {
      this.firstStart = { resolve, reject };
      this.reporter.starting(this.configWatcher.config);
      this.configWatcher.start();
    });
    const [supergraph] = await Promise.all([served, this.access && this.startAccess(this.access)]);
    return supergraph;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.configWatcher.close();
    this.access?.close();
    await Promise.all([this.gateway.stop(), this.composer.stop()]);
    await Promise.all([...this.versions].map((it) => it.isMock && it.retire?.()));
    await this.pool.stop();
  }

  private startAccess(access: AccessModule): Promise<void> {
    return access.start({
      onBusy: (changedFile) => this.reporter.busy(access.name, changedFile),
      onUpdate: () => {
        if (!access.failure) this.reporter.swapped(["access function"]);
        else if (!this.firstStart) this.report();
        this.schedule(undefined);
      },
    });
  }

  private schedule(watcher: SubgraphWatcher | undefined): void {
    const version = watcher?.latest;
    if (watcher && version && !watcher.failure && !this.versions.has(version)) {
      this.versions.add(version);
      if (this.firstStart || version.unreachable) this.reporter.ready(version);
    }
    // A crashed module restarts at once, which clears the error, so report it now.
    if (!this.firstStart && watcher?.failure) this.report();
    this.updates = this.updates.then(() => (this.stopped ? undefined : this.update()));
  }

  private async update(): Promise<void> {
    const { all } = this.configWatcher;
    const versions = all.flatMap(({ latest }) => latest ?? []);
    const outcome = versions.length === all.length ? await this.serve(versions) : undefined;
    if (this.stopped) return;
    this.retireUnused();
    // After an edit to a shared file, subgraphs reload one by one and may not compose until all are
    // done.
    if (this.configWatcher.all.some(({ busy }) => busy) && !this.hasStartupFailed()) return;

    this.compositionError = outcome instanceof CommandError ? outcome : undefined;
    if (this.firstStart) this.finishFirstStart(outcome);
    else this.report();
    if (outcome && !(outcome instanceof CommandError)) this.warn(outcome);
    if (!this.firstStart) this.pool.prepareSpare();
  }

  private async serve(versions: readonly SubgraphVersion[]): Promise<Composed | CommandError> {
    const sources = versions.map(({ source }) => source);
    const outcome = await attempt(() =>
      this.recomposer.compose(sources, this.configWatcher.config),
    ).catch((error: unknown) => new SchemaError(`The composer failed: ${messageOf(error)}`));
    const { served } = this;
    const isServed = versions.length === served.length && versions.every((v, i) => v === served[i]);
    if (outcome instanceof CommandError || isServed || this.stopped) return outcome;
    try {
      const hosted = versions.filter(({ retire }) => retire).map(({ source }) => source.name);
      const mocked = versions.filter(({ isMock }) => isMock).map(({ source }) => source.name);
      // This also waits for the old supergraph's requests, so that no version in use is retired.
      await this.gateway.update(outcome, hosted, mocked);
      this.reporter.mocked(mocked);
    } catch (error) {
      return new SchemaError(`The gateway cannot serve the supergraph: ${messageOf(error)}`);
    }
    this.served = versions;
    this.servedApi = outcome.apiSchema;
    for (const watcher of this.configWatcher.all)
      if (watcher instanceof MockWatcher) watcher.followApi();
    const fresh = versions.filter((version) => !served.includes(version));
    const warmedUp = Promise.all(fresh.map((version) => version.warmUp?.()));
    // After an edit, the new process may be waiting for something that the old one holds.
    if (this.firstStart) await warmedUp;
    else this.reporter.swapped(fresh.map(({ source }) => source.name));
    return outcome;
  }

  private retireUnused(): void {
    const needed = new Set([...this.served, ...this.configWatcher.all.map(({ latest }) => latest)]);
    for (const version of this.versions) {
      if (needed.has(version)) continue;
      this.versions.delete(version);
      void version.retire?.();
    }
  }

  /**
   * True if a subgraph has failed at startup and only remote ones are still pending: waiting would
   * not help.
   */
  private hasStartupFailed(): boolean {
    const { all } = this.configWatcher;
    const awaited = all.some(({ busy, config }) => busy && config.source.kind !== "subgraph_url");
    return this.firstStart !== undefined && !awaited && this.failures().size > 0;
  }

  private finishFirstStart(outcome: Composed | CommandError | undefined): void {
    const failures = this.failures();
    if (failures.size > 0) return this.firstStart?.reject(combineErrors(failures));
    if (outcome instanceof CommandError) return this.firstStart?.reject(outcome);
    if (!outcome) return;
    this.firstStart?.resolve(outcome);
    this.firstStart = undefined;
  }

  private failures(): Map<string, CommandError> {
    return new Map(
      this.configWatcher.all.flatMap(({ config, failure }) =>
        failure ? [[config.name, failure]] : [],
      ),
    );
  }

  private warn(supergraph: Composed): void {
    const subgraphs = this.served.map(({ source }) => source);
    const hints = supergraph.hints.filter(({ level }) => level === "warn");
    this.gateway.showWarnings([
      ...warningsOf(subgraphs).map(({ subgraphs: [name], text }) => `[${name}] ${text}`),
      ...hints.map(({ text }) => text),
    ]);
    this.reporter.warnings(subgraphs, hints);
  }

  private report(): void {
    const { access } = this;
    const texts = [
      ...(access?.failure ? [formatSubgraphError(access.name, access.failure)] : []),
      ...(this.configWatcher.configFailure ? [this.configWatcher.configFailure.message] : []),
      ...[...this.failures()].map(([name, failure]) => formatSubgraphError(name, failure)),
      ...(this.compositionError ? problemsOf(this.compositionError) : []).map(({ text }) => text),
    ];
    this.gateway.showProblems(texts);
    this.reporter.problems(texts);
  }
}
