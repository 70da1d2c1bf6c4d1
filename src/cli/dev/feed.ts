import type { SubgraphConfig } from "../config/config";
import type { CommandError } from "../../common/command-errors";
import type { LoadedSubgraph } from "../read-subgraph";

/** A subgraph as it stood at one time. */
export interface Version {
  readonly source: LoadedSubgraph;
  /** Has it open what it opens on first use, such as its database. It never rejects. */
  readonly wake?: () => Promise<unknown>;
  /** Ends the process that serves this version, if it has one. */
  readonly retire?: () => Promise<void>;
}

export interface FeedListener {
  /** Work on a new version has begun, because of this file if one is named. */
  onBusy(changedFile?: string): void;
  /** The feed has a new version or a new failure, or has lost its failure. */
  onSettled(): void;
}

/** Keeps up with one subgraph of the config. */
export abstract class Feed {
  /** The last version that could be had. It outlasts a failure. */
  latest?: Version;
  /** Why `latest` is not up to date. */
  failure?: CommandError;
  busy = true;
  protected closed = false;

  constructor(
    readonly config: SubgraphConfig,
    protected readonly listener: FeedListener,
  ) {}

  abstract start(): void;

  /** Stops looking for changes. Its versions are the listener's to retire. */
  close(): void {
    this.closed = true;
  }

  protected begin(changedFile?: string): void {
    this.busy = true;
    this.listener.onBusy(changedFile);
  }

  protected settle(version: Version | undefined, failure?: CommandError): void {
    if (this.closed) return;
    this.busy = false;
    this.latest = version ?? this.latest;
    this.failure = failure;
    this.listener.onSettled();
  }
}
