import type { SubgraphConfig } from "../config/config";
import { CommandError } from "../../common/command-errors";
import { UnreachableError } from "../fetch-subgraph-sdl";
import { printMessage } from "../../common/output";
import { attempt } from "../../module-host/problems";
import { readSubgraph } from "../read-subgraph";
import { Feed, type FeedListener } from "./feed";

const pollMs = 1_000;
const retryMs = 250;

/** A running subgraph, which is asked for its schema again and again. */
export class RemoteFeed extends Feed {
  private readonly deadline: number;
  private readonly closing = new AbortController();
  private timer?: NodeJS.Timeout;
  private announced = false;

  /** For the first `waitSeconds`, a subgraph that cannot be reached counts as starting. */
  constructor(
    config: SubgraphConfig,
    listener: FeedListener,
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
    const outcome = await attempt(() => readSubgraph(this.config, this.closing.signal));
    if (this.closed) return;
    if (this.busy && outcome instanceof UnreachableError) this.wait(outcome);
    else if (outcome instanceof CommandError) {
      if (outcome.message !== this.failure?.message) this.settle(undefined, outcome);
    } else if (outcome.sdl !== this.latest?.source.sdl) this.settle({ source: outcome });
    else if (this.failure) this.settle(undefined);
    if (!this.closed) this.timer = setTimeout(() => void this.poll(), this.busy ? retryMs : pollMs);
  }

  private wait({ message }: UnreachableError): void {
    const { waitSeconds } = this;
    if (performance.now() >= this.deadline) {
      const remedy = `Waited ${waitSeconds} s. Start the subgraph, or give it longer with --wait.`;
      return this.settle(undefined, new UnreachableError(`${message} ${remedy}`));
    }
    if (this.announced) return;
    this.announced = true;
    printMessage(`Waiting up to ${waitSeconds} s for ${this.config.name}. ${message}`);
  }
}
