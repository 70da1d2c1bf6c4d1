import type { Supergraph } from "../../supergraph";
import { describeFailure, joinFailures } from "../compose-config";
import type { SupergraphConfig } from "../config/config";
import { CommandError, messageOf, SchemaError } from "../../common/command-errors";
import type { DevGateway } from "../../dev-page";
import { attempt, problemsOf } from "../../module-host/problems";
import { warningsOf } from "../warnings";
import type { AccessModule } from "./access-module";
import type { Feed, Version } from "./feed";
import { Feeds } from "./feeds";
import type { HostPool } from "./host-pool";
import { Narrator } from "./narrator";
import { Recomposer } from "./recomposer";

/** Has the gateway serve the newest versions of the subgraphs that compose. */
export class DevLoop {
  private readonly feeds: Feeds;
  private readonly narrator = new Narrator();
  private readonly recomposer = new Recomposer();
  /** Every version that has not been retired. */
  private readonly versions = new Set<Version>();
  private served: readonly Version[] = [];
  /** Why the newest versions are not served. */
  private clash?: CommandError;
  private rounds = Promise.resolve();
  private firstStart?: { resolve(supergraph: Supergraph): void; reject(error: unknown): void };
  private stopped = false;

  constructor(
    config: SupergraphConfig,
    private readonly gateway: DevGateway,
    private readonly pool: HostPool,
    waitSeconds: number,
    private readonly access?: AccessModule,
  ) {
    this.feeds = new Feeds(config, pool, waitSeconds, {
      onBusy: (feed, changedFile) => this.narrator.busy(feed.config.name, changedFile),
      onSettled: (feed) => this.schedule(feed),
    });
  }

  /** Resolves once a supergraph is served. With none to fall back on, a problem rejects it. */
  async start(): Promise<Supergraph> {
    const served = new Promise<Supergraph>((resolve, reject) => {
      this.firstStart = { resolve, reject };
      this.narrator.starting(this.feeds.config);
      this.feeds.start();
    });
    const [supergraph] = await Promise.all([served, this.access && this.startAccess(this.access)]);
    return supergraph;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.feeds.close();
    this.access?.close();
    await this.gateway.stop();
    await this.pool.stop();
  }

  private startAccess(access: AccessModule): Promise<void> {
    return access.start({
      onBusy: (changedFile) => this.narrator.busy(access.name, changedFile),
      onSettled: () => {
        if (!access.failure) this.narrator.swapped(["access function"]);
        else if (!this.firstStart) this.report();
        this.schedule(undefined);
      },
    });
  }

  private schedule(feed: Feed | undefined): void {
    const version = feed?.latest;
    if (feed && version && !feed.failure && !this.versions.has(version)) {
      this.versions.add(version);
      if (this.firstStart) this.narrator.ready(feed);
    }
    // A crash is followed by a restart at once, so its reason has to be told now.
    if (!this.firstStart && feed?.failure) this.report();
    this.rounds = this.rounds.then(() => (this.stopped ? undefined : this.round()));
  }

  private async round(): Promise<void> {
    const { all } = this.feeds;
    const versions = all.flatMap(({ latest }) => latest ?? []);
    const outcome = versions.length === all.length ? await this.serve(versions) : undefined;
    if (this.stopped) return;
    this.retireUnused();
    // An edit of a shared file reaches its subgraphs one by one, and they may clash until all have it.
    if (this.feeds.all.some(({ busy }) => busy) && !this.failsToStart()) return;

    this.clash = outcome instanceof CommandError ? outcome : undefined;
    if (this.firstStart) this.finishFirstStart(outcome);
    else this.report();
    if (outcome && !(outcome instanceof CommandError)) this.warn(outcome);
    if (!this.firstStart) this.pool.prepareSpare();
  }

  private async serve(versions: readonly Version[]): Promise<Supergraph | CommandError> {
    const sources = versions.map(({ source }) => source);
    const outcome = await attempt(() => this.recomposer.compose(sources, this.feeds.config)).catch(
      (error: unknown) => new SchemaError(`The composer failed: ${messageOf(error)}`),
    );
    const { served } = this;
    const isServed = versions.length === served.length && versions.every((v, i) => v === served[i]);
    if (outcome instanceof CommandError || isServed || this.stopped) return outcome;
    try {
      const hosted = versions.filter(({ retire }) => retire).map(({ source }) => source.name);
      // This also waits for the old supergraph's requests, so that no version in use is retired.
      await this.gateway.update(outcome, hosted);
    } catch (error) {
      return new SchemaError(`The gateway cannot serve the supergraph: ${messageOf(error)}`);
    }
    this.served = versions;
    const fresh = versions.filter((version) => !served.includes(version));
    const awake = Promise.all(fresh.map((version) => version.wake?.()));
    // After an edit, the new process may be waiting for something that the old one holds.
    if (this.firstStart) await awake;
    else this.narrator.swapped(fresh.map(({ source }) => source.name));
    return outcome;
  }

  private retireUnused(): void {
    const needed = new Set([...this.served, ...this.feeds.all.map(({ latest }) => latest)]);
    for (const version of this.versions) {
      if (needed.has(version)) continue;
      this.versions.delete(version);
      void version.retire?.();
    }
  }

  /** Once the modules have had their say, waiting for a remote subgraph would not mend a failure. */
  private failsToStart(): boolean {
    const { all } = this.feeds;
    const awaited = all.some(({ busy, config }) => busy && config.source.kind !== "subgraph_url");
    return this.firstStart !== undefined && !awaited && this.failures().size > 0;
  }

  private finishFirstStart(outcome: Supergraph | CommandError | undefined): void {
    const failures = this.failures();
    if (failures.size > 0) return this.firstStart?.reject(joinFailures(failures));
    if (outcome instanceof CommandError) return this.firstStart?.reject(outcome);
    if (!outcome) return;
    this.firstStart?.resolve(outcome);
    this.firstStart = undefined;
  }

  private failures(): Map<string, CommandError> {
    return new Map(
      this.feeds.all.flatMap(({ config, failure }) => (failure ? [[config.name, failure]] : [])),
    );
  }

  private warn(supergraph: Supergraph): void {
    const subgraphs = this.served.map(({ source }) => source);
    const hints = supergraph.hints.filter(({ level }) => level === "warn");
    this.gateway.showWarnings([
      ...warningsOf(subgraphs).map(({ subgraphs: [name], text }) => `[${name}] ${text}`),
      ...hints.map(({ text }) => text),
    ]);
    this.narrator.warnings(subgraphs, hints);
  }

  private report(): void {
    const { access } = this;
    const texts = [
      ...(access?.failure ? [describeFailure(access.name, access.failure)] : []),
      ...(this.feeds.configFailure ? [this.feeds.configFailure.message] : []),
      ...[...this.failures()].map(([name, failure]) => describeFailure(name, failure)),
      ...(this.clash ? problemsOf(this.clash) : []).map(({ text }) => text),
    ];
    this.gateway.showProblems(texts);
    this.narrator.problems(texts);
  }
}
