import { CommandError } from "../../common/command-errors";
import { stamped } from "../../common/files/file-stamp";
import { attempt } from "../../module-host/problems";
import type { FileSource } from "../config/config";
import { schemaFilesOf } from "../config/schema-files";
import { whyUnreachable } from "../query-server";
import { loadSubgraph } from "../load-subgraph";
import { SubgraphWatcher } from "./subgraph-watcher";
import { FileWatch } from "./file-watch";

const globPollMs = 1_000;

/** Watches a subgraph that runs elsewhere, and whose SDL is in files, the config or a supergraph. */
export class SdlWatcher extends SubgraphWatcher {
  private watch?: FileWatch;
  private globPoll?: NodeJS.Timeout;
  private reads = 0;

  start(): void {
    void this.read();
  }

  override close(): void {
    super.close();
    this.stopWatching();
  }

  private stopWatching(): void {
    this.watch?.close();
    clearInterval(this.globPoll);
  }

  private watchFiles(source: FileSource): void {
    this.stopWatching();
    const paths = schemaFilesOf(source);
    this.watch = new FileWatch((path) => void this.read(path));
    for (const path of paths) this.watch.add(stamped(path));
    if (source.files.every((file) => typeof file === "string")) return;
    this.globPoll = setInterval(() => {
      const added = schemaFilesOf(source).find((path) => !paths.includes(path));
      if (added) void this.read(added);
    }, globPollMs);
  }

  private async read(changedFile?: string): Promise<void> {
    this.begin(changedFile);
    const { source, routingUrl, mock } = this.config;
    if (source.kind === "file") this.watchFiles(source);
    const turn = ++this.reads;
    const outcome = await attempt(() => loadSubgraph(this.config));
    if (outcome instanceof CommandError) return this.finish(undefined, outcome);
    const unreachable =
      turn === 1 && routingUrl && !mock ? await whyUnreachable(routingUrl) : undefined;
    if (turn === this.reads) this.finish({ source: outcome, unreachable });
  }
}
