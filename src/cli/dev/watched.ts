import { CommandError } from "../../common/command-errors";

export interface WatchListener<Version> {
  /** Called when loading starts, with the file that triggered it, if any. */
  onBusy(name: string, changedFile: string | undefined): void;
  /** Called when a load has succeeded or failed. */
  onUpdate(watched: Watched<Version>): void;
}

/** The state of something that `dev` loads again whenever it changes, such as a subgraph. */
export class Watched<Version> {
  /** The last version that loaded. It is kept after a failure. */
  latest?: Version;
  /** Why `latest` is not up to date. */
  failure?: CommandError;
  busy = true;
  protected closed = false;
  private load?: AbortController;

  constructor(
    readonly name: string,
    private readonly listener: WatchListener<Version>,
  ) {}

  /** Starts a load. Its signal aborts at the next one or at `close`, and so ends its watches. */
  begin(changedFile?: string): AbortSignal {
    this.load?.abort();
    this.load = new AbortController();
    this.busy = true;
    this.listener.onBusy(this.name, changedFile);
    return this.load.signal;
  }

  finish(outcome: Version | CommandError): void {
    if (this.closed) return;
    this.busy = false;
    if (outcome instanceof CommandError) this.failure = outcome;
    else [this.latest, this.failure] = [outcome, undefined];
    this.listener.onUpdate(this);
  }

  /** Stops watching. The listener is responsible for retiring the versions. */
  close(): void {
    this.closed = true;
    this.load?.abort();
  }
}
