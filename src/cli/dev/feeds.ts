import { isDeepStrictEqual } from "node:util";
import type { SubgraphConfig, SupergraphConfig } from "../config/config";
import { readConfigFile } from "../config/read-config";
import { CommandError, UsageError } from "../../common/command-errors";
import { isHttpUrl } from "../fetch-subgraph-sdl";
import { stamped } from "../../common/files/file-stamp";
import { attempt } from "../../module-host/problems";
import type { Feed } from "./feed";
import { FileWatch } from "./file-watch";
import type { HostPool } from "./host-pool";
import { ModuleFeed } from "./module-feed";
import { RemoteFeed } from "./remote-feed";
import { TextFeed } from "./text-feed";

export interface FeedsListener {
  onBusy(feed: Feed, changedFile: string | undefined): void;
  /** Without a feed, it is the config that has changed. */
  onSettled(feed?: Feed): void;
}

/** Keeps up with the config, and has a feed for each of its subgraphs. */
export class Feeds {
  all: readonly Feed[] = [];
  /** Why `config` is not what its file says now. */
  configFailure?: CommandError;
  private watch?: FileWatch;
  private closed = false;

  constructor(
    public config: SupergraphConfig,
    private readonly pool: HostPool,
    private readonly waitSeconds: number,
    private readonly listener: FeedsListener,
  ) {}

  start(): void {
    this.watchConfig();
    this.follow(this.config);
  }

  close(): void {
    this.closed = true;
    this.watch?.close();
    for (const feed of this.all) feed.close();
  }

  private watchConfig(): void {
    const { file } = this.config;
    if (file === undefined) return;
    this.watch = new FileWatch(() => void this.reread(file));
    for (const path of [file, ...this.pool.env.paths]) this.watch.add(stamped(path));
  }

  private async reread(file: string): Promise<void> {
    this.watchConfig();
    const outcome = await attempt(() => {
      this.pool.env.load();
      return servable(readConfigFile(file));
    });
    if (this.closed) return;
    this.configFailure = outcome instanceof CommandError ? outcome : undefined;
    if (!(outcome instanceof CommandError)) this.follow(outcome);
    this.listener.onSettled();
  }

  private follow(config: SupergraphConfig): void {
    const before = this.all;
    this.config = config;
    this.all = config.subgraphs.map(
      (subgraph) =>
        before.find((feed) => isDeepStrictEqual(feed.config, subgraph)) ?? this.create(subgraph),
    );
    for (const feed of before) if (!this.all.includes(feed)) feed.close();
    for (const feed of this.all) if (!before.includes(feed)) feed.start();
  }

  private create(config: SubgraphConfig): Feed {
    const { source } = config;
    const listener = {
      onBusy: (changedFile?: string) => this.listener.onBusy(feed, changedFile),
      onSettled: () => this.listener.onSettled(feed),
    };
    const feed: Feed =
      source.kind === "module"
        ? new ModuleFeed(config, listener, source.path, this.pool)
        : source.kind === "subgraph_url"
          ? new RemoteFeed(config, listener, this.waitSeconds)
          : new TextFeed(config, listener);
    return feed;
  }
}

/** The config, if the gateway can call each of its subgraphs. */
export function servable(config: SupergraphConfig): SupergraphConfig {
  const unreachable = config.subgraphs
    .filter(({ source, routingUrl = "" }) => source.kind !== "module" && !isHttpUrl(routingUrl))
    .map(({ name }) => `The subgraph "${name}" needs a routing_url with http:// or https://.`);
  if (unreachable.length === 0) return config;
  const reason = "dev starts only modules; the gateway calls other subgraphs where they run.";
  throw new UsageError([...unreachable, reason].join("\n"));
}
