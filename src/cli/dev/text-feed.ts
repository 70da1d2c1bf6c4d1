import { CommandError } from "../../common/command-errors";
import { stamped } from "../../common/files/file-stamp";
import { attempt } from "../../module-host/problems";
import { readSubgraph } from "../read-subgraph";
import { Feed } from "./feed";
import { FileWatch } from "./file-watch";

/** A subgraph that runs elsewhere, with its SDL in a file or in the config. */
export class TextFeed extends Feed {
  private watch?: FileWatch;

  start(): void {
    void this.read();
  }

  override close(): void {
    super.close();
    this.watch?.close();
  }

  private async read(changedFile?: string): Promise<void> {
    this.begin(changedFile);
    const { source } = this.config;
    if (source.kind === "file") {
      this.watch = new FileWatch((path) => void this.read(path));
      this.watch.add(stamped(source.path));
    }
    const outcome = await attempt(() => readSubgraph(this.config));
    if (outcome instanceof CommandError) this.settle(undefined, outcome);
    else this.settle({ source: outcome });
  }
}
