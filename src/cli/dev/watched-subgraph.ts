import { setTimeout as sleep } from "node:timers/promises";
import type { GraphQLSchema } from "graphql";
import { CommandError } from "../../common/command-errors";
import { printMessage } from "../../common/output";
import { attempt } from "../../module-host/problems";
import type { SubgraphConfig } from "../config/config";
import { schemaFilesOf } from "../config/schema-files";
import { type LoadedSubgraph, loadSubgraph } from "../load-subgraph";
import { UnreachableError, whyUnreachable } from "../query-server";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";
import { watchModule } from "./watch-module";
import { Watched, type WatchListener } from "./watched";

/** One loaded version of a subgraph. */
export interface SubgraphVersion {
  readonly source: LoadedSubgraph;
  readonly isMock?: boolean;
  /** Why its URL gave no answer when its schema was read. */
  readonly unreachable?: string;
  /** Warms up lazy connections, such as to its database. It never rejects. */
  readonly warmUp?: () => Promise<unknown>;
  /** Stops serving this version, if `dev` serves it. */
  readonly retire?: () => Promise<void>;
}

export interface DevContext {
  readonly pool: HostPool;
  /** For this long at first, a remote subgraph that cannot be reached counts as starting. */
  readonly waitSeconds: number;
  /** What clients see now, so that a mock chooses nothing else. */
  readonly servedApi: () => GraphQLSchema | undefined;
}

const pollMs = 1_000;
const retryMs = 250;

/** One subgraph of the config. */
export class WatchedSubgraph extends Watched<SubgraphVersion> {
  constructor(
    readonly config: SubgraphConfig,
    protected readonly context: DevContext,
    listener: WatchListener<SubgraphVersion>,
  ) {
    super(config.name, listener);
  }

  start(): void {
    const { source } = this.config;
    if (source.kind === "module") this.serveModule(source.path, this.context.pool);
    else if (source.kind === "subgraph_url") void this.pollServer(this.context.waitSeconds);
    else void this.readSdl();
  }

  private serveModule(file: string, pool: HostPool): void {
    watchModule(this, file, pool, async (host, options, retire) => {
      const hosted = await host.loadSubgraph(file, { ...options, serveTo: pool.credentials });
      const url = hosted.url!;
      // The server logs failed checks, and a dead process is reported as a crash.
      const warmUp = () => fetch(new URL("/health", url), { method: "HEAD" }).catch(() => {});
      return { source: { ...hosted, name: this.name, url }, warmUp, retire };
    });
  }

  /** The subgraph runs elsewhere, and its SDL is in files, the config or a supergraph. */
  private async readSdl(changedFile?: string): Promise<void> {
    const signal = this.begin(changedFile);
    const { source, routingUrl, mock } = this.config;
    const onEdit = (path: string): void => void this.readSdl(path);
    if (source.kind === "file") new FileWatch(() => schemaFilesOf(source), onEdit, signal);
    const outcome = await attempt(() => loadSubgraph(this.config));
    if (outcome instanceof CommandError) return this.finish(outcome);
    const unreachable =
      !changedFile && routingUrl && !mock ? await whyUnreachable(routingUrl) : undefined;
    if (!signal.aborted) this.finish({ source: outcome, unreachable });
  }

  private async pollServer(waitSeconds: number): Promise<void> {
    const signal = this.begin();
    const deadline = performance.now() + waitSeconds * 1000;
    for (let polls = 0; !signal.aborted; polls++) {
      const outcome = await attempt(() => loadSubgraph(this.config, signal));
      if (signal.aborted) return;
      if (!(outcome instanceof CommandError)) {
        if (outcome.sdl !== this.latest?.source.sdl) this.finish({ source: outcome });
        else if (this.failure) this.finish(this.latest);
      } else if (!this.busy || !(outcome instanceof UnreachableError)) {
        if (outcome.message !== this.failure?.message) this.finish(outcome);
      } else if (performance.now() >= deadline) {
        const remedy = `Waited ${waitSeconds} s. Start the subgraph, or give it longer with --wait.`;
        this.finish(new UnreachableError(`${outcome.message} ${remedy}`));
      } else if (polls === 0) {
        printMessage(`Waiting up to ${waitSeconds} s for ${this.name}. ${outcome.message}`);
      }
      await sleep(this.busy ? retryMs : pollMs, undefined, { signal }).catch(() => {});
    }
  }
}
