import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { type StampedFile, stampOf } from "../../common/files/file-stamp";

/** One save causes several events, and switching branches causes many. */
const debounceMs = 30;
/** Container mounts and network drives may send no events. */
const pollMs = 1_000;

/**
 * Calls `onChange` once, when a file no longer matches its stamp. It watches folders rather than
 * files, so it notices a file that is replaced by a rename or does not exist yet. `fs.watch` with
 * polling is enough here, and unlike a watcher library it catches edits made between reading a file
 * and watching it.
 */
export class FileWatch {
  private readonly stamps = new Map<string, string>();
  private readonly folders = new Map<string, FSWatcher | undefined>();
  private readonly poll = setInterval(() => this.check(), pollMs);
  private debounce?: NodeJS.Timeout;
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
    clearTimeout(this.debounce);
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
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => this.check(true), debounceMs);
  }

  private check(debounced = false): void {
    for (const [path, stamp] of this.stamps) {
      if (stampOf(path) === stamp) continue;
      if (!debounced) return this.checkSoon();
      this.close();
      return this.onChange(path);
    }
  }
}
