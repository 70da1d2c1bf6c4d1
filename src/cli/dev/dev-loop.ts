import { combineFailures, formatFailure, type SubgraphFailure } from "../compose-config";
import type { SupergraphConfig } from "../config/config";
import { CommandError, messageOf, SchemaError } from "../../common/command-errors";
import type { DevGateway } from "../../dev-page";
import { attempt, problemsOf } from "../../module-host/problems";
import { warningsOf } from "../report";
import { AccessModule } from "./access-module";
import { type Composed, ComposerThread } from "./composer-thread";
import { DevReporter } from "./dev-reporter";
import type { HostPool } from "./host-pool";
import { Recomposer } from "./recomposer";
import type { Watched } from "./watched";
import { WatchedConfig } from "./watched-config";
import { WatchedMock } from "./watched-mock";
import type { SubgraphVersion } from "./watched-subgraph";

/** Keeps the gateway serving the newest subgraph versions that compose. */
export class DevLoop {
  access?: AccessModule;
  private readonly config: WatchedConfig;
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
  ) {
    this.config = new WatchedConfig(
      config,
      { pool, waitSeconds, servedApi: () => this.servedApi?.() },
      { onBusy: this.reporter.busy, onUpdate: (subgraph) => this.onSubgraphUpdate(subgraph) },
      () => this.schedule(),
    );
    gateway.onMockedValues((subgraph, fields) => this.reporter.mockedValues(subgraph, fields));
  }

  /** Resolves once the first supergraph is served, and rejects on any error before that. */
  start(accessFile: string | undefined): Promise<Composed> {
    this.reporter.starting(this.config.latest);
    this.config.start();
    if (accessFile !== undefined) this.startAccess(accessFile);
    return new Promise((resolve, reject) => (this.firstStart = { resolve, reject }));
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.config.close();
    this.access?.close();
    await Promise.all([this.gateway.stop(), this.composer.stop()]);
    await Promise.all([...this.versions].map((it) => it.isMock && it.retire?.()));
    await this.pool.stop();
  }

  private startAccess(file: string): void {
    this.access = new AccessModule("access", {
      onBusy: this.reporter.busy,
      onUpdate: ({ failure }) => {
        if (!failure && !this.firstStart) this.reporter.swapped(["access function"]);
        this.schedule(failure);
      },
    });
    this.access.start(file, this.pool);
  }

  private onSubgraphUpdate({ latest, failure }: Watched<SubgraphVersion>): void {
    if (latest && !this.versions.has(latest)) {
      this.versions.add(latest);
      if (this.firstStart || latest.unreachable) this.reporter.ready(latest);
    }
    this.schedule(failure);
  }

  private schedule(failure?: CommandError): void {
    // A crashed module restarts at once, which clears the error, so report it now.
    if (failure && !this.firstStart) this.report();
    this.updates = this.updates.then(() => (this.stopped ? undefined : this.update()));
  }

  private async update(): Promise<void> {
    const { subgraphs } = this.config;
    const versions = subgraphs.flatMap(({ latest }) => latest ?? []);
    const outcome = versions.length === subgraphs.length ? await this.serve(versions) : undefined;
    if (this.stopped) return;
    this.retireUnused();
    // After an edit to a shared file, subgraphs reload one by one and may not compose until all are
    // done.
    if (this.config.subgraphs.some(({ busy }) => busy) && !this.hasStartupFailed()) return;

    this.compositionError = outcome instanceof CommandError ? outcome : undefined;
    if (this.firstStart) this.finishFirstStart(outcome);
    else this.report();
    if (outcome && !(outcome instanceof CommandError)) this.warn(outcome);
    if (!this.firstStart) this.pool.prepareSpare();
  }

  private async serve(versions: readonly SubgraphVersion[]): Promise<Composed | CommandError> {
    const sources = versions.map(({ source }) => source);
    const outcome = await attempt(() => this.recomposer.compose(sources, this.config.latest)).catch(
      (error: unknown) => new SchemaError(`The composer failed: ${messageOf(error)}`),
    );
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
    for (const it of this.config.subgraphs) if (it instanceof WatchedMock) it.followApi();
    const fresh = versions.filter((version) => !served.includes(version));
    const warmedUp = Promise.all(fresh.map((version) => version.warmUp?.()));
    // After an edit, the new process may be waiting for something that the old one holds.
    if (this.firstStart) await warmedUp;
    else this.reporter.swapped(fresh.map(({ source }) => source.name));
    return outcome;
  }

  private retireUnused(): void {
    const needed = new Set([...this.served, ...this.config.subgraphs.map(({ latest }) => latest)]);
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
    const { subgraphs } = this.config;
    const awaited = subgraphs.some(
      ({ busy, config }) => busy && config.source.kind !== "subgraph_url",
    );
    return this.firstStart !== undefined && !awaited && this.failures().length > 0;
  }

  private finishFirstStart(outcome: Composed | CommandError | undefined): void {
    const failures = this.failures();
    if (failures.length > 0) return this.firstStart?.reject(combineFailures(failures));
    if (outcome instanceof CommandError) return this.firstStart?.reject(outcome);
    if (!outcome || this.access?.busy) return;
    this.firstStart?.resolve(outcome);
    this.firstStart = undefined;
  }

  private failures(): SubgraphFailure[] {
    const all = [...(this.access ? [this.access] : []), ...this.config.subgraphs];
    return all.flatMap(({ name, failure }) => (failure ? { name, failure } : []));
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
    const texts = [
      ...(this.config.failure ? [this.config.failure.message] : []),
      ...this.failures().map(formatFailure),
      ...(this.compositionError ? problemsOf(this.compositionError) : []).map(({ text }) => text),
    ];
    this.gateway.showProblems(texts);
    this.reporter.problems(texts);
  }
}
