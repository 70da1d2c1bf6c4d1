import type { SubgraphConfig } from "../config/config";
import type { CommandError } from "../../common/command-errors";
import type { LoadedSubgraph } from "../load-subgraph";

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

export interface WatcherListener {
  /** Called when loading starts, with the file that triggered it, if any. */
  onBusy(changedFile?: string): void;
  /** Called when `latest` or `failure` has changed. */
  onUpdate(): void;
}

/** Watches one subgraph of the config for changes. */
export abstract class SubgraphWatcher {
  /** The last version that loaded. It is kept after a failure. */
  latest?: SubgraphVersion;
  /** Why `latest` is not up to date. */
  failure?: CommandError;
  busy = true;
  protected closed = false;

  constructor(
    readonly config: SubgraphConfig,
    protected readonly listener: WatcherListener,
  ) {}

  abstract start(): void;

  /** Stops watching. The listener is responsible for retiring the versions. */
  close(): void {
    this.closed = true;
  }

  protected begin(changedFile?: string): void {
    this.busy = true;
    this.listener.onBusy(changedFile);
  }

  protected finish(version: SubgraphVersion | undefined, failure?: CommandError): void {
    if (this.closed) return;
    this.busy = false;
    this.latest = version ?? this.latest;
    this.failure = failure;
    this.listener.onUpdate();
  }
}
