import type { SubgraphConfig } from "../config/config";
import { CommandError } from "../../common/command-errors";
import { UnreachableError } from "../query-server";
import { printMessage } from "../../common/output";
import { attempt } from "../../module-host/problems";
import { loadSubgraph } from "../load-subgraph";
import { SubgraphWatcher, type WatcherListener } from "./subgraph-watcher";

const pollMs = 1_000;
const retryMs = 250;

/** Polls a running subgraph for its schema. */
export class RemoteWatcher extends SubgraphWatcher {
  private readonly deadline: number;
  private readonly closing = new AbortController();
  private timer?: NodeJS.Timeout;
  private announced = false;

  /** For the first `waitSeconds`, a subgraph that cannot be reached counts as starting. */
  constructor(
    config: SubgraphConfig,
    listener: WatcherListener,
    private readonly waitSeconds: number,
  ) {
    super(config, listener);
    this.deadline = performance.now() + waitSeconds * 1000;
  }

  start(): void {
    void this.poll();
  }

  override close(): void {
    super.close();
    this.closing.abort();
    clearTimeout(this.timer);
  }

  private async poll(): Promise<void> {
    const outcome = await attempt(() => loadSubgraph(this.config, this.closing.signal));
    if (this.closed) return;
    if (this.busy && outcome instanceof UnreachableError) this.wait(outcome);
    else if (outcome instanceof CommandError) {
      if (outcome.message !== this.failure?.message) this.finish(undefined, outcome);
    } else if (outcome.sdl !== this.latest?.source.sdl) this.finish({ source: outcome });
    else if (this.failure) this.finish(undefined);
    if (!this.closed) this.timer = setTimeout(() => void this.poll(), this.busy ? retryMs : pollMs);
  }

  private wait({ message }: UnreachableError): void {
    const { waitSeconds } = this;
    if (performance.now() >= this.deadline) {
      const remedy = `Waited ${waitSeconds} s. Start the subgraph, or give it longer with --wait.`;
      return this.finish(undefined, new UnreachableError(`${message} ${remedy}`));
    }
    if (this.announced) return;
    this.announced = true;
    printMessage(`Waiting up to ${waitSeconds} s for ${this.config.name}. ${message}`);
  }
}
