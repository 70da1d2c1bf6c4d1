import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { type StampedFile, stampOf } from "../../common/files/file-stamp";

/** An editor's save is several events, and a branch switch is many saves. */
const settleMs = 30;
/** Containers' mounts and network drives send no events. */
const pollMs = 1_000;

/**
 * Tells once that one of its files is no longer as it was stamped. It watches folders, not files,
 * so it follows a file that is replaced by a rename or does not exist yet.
 */
export class FileWatch {
  private readonly stamps = new Map<string, string>();
  private readonly folders = new Map<string, FSWatcher | undefined>();
  private readonly poll = setInterval(() => this.check(), pollMs);
  private settling?: NodeJS.Timeout;
  private closed = false;

  constructor(private readonly onChange: (path: string) => void) {}

  add({ path, stamp }: StampedFile): void {
    if (this.closed || this.stamps.has(path)) return;
    this.stamps.set(path, stamp);
    const folder = dirname(path);
    if (!this.folders.has(folder)) this.folders.set(folder, this.watchFolder(folder));
    if (stampOf(path) !== stamp) this.checkSoon();
  }

  close(): void {
    this.closed = true;
    clearInterval(this.poll);
    clearTimeout(this.settling);
    for (const watcher of this.folders.values()) watcher?.close();
  }

  private watchFolder(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, (_, name) => {
        if (!name || this.stamps.has(join(folder, name))) this.checkSoon();
      }).on("error", () => {});
    } catch {
      // The folder is missing, or the system has no watches left. Polling covers both.
      return undefined;
    }
  }

  private checkSoon(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.check(true), settleMs);
  }

  private check(settled = false): void {
    for (const [path, stamp] of this.stamps) {
      if (stampOf(path) === stamp) continue;
      if (!settled) return this.checkSoon();
      this.close();
      return this.onChange(path);
    }
  }
}
