import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { stamped, type StampedFile, stampOf } from "../../common/files/file-stamp";

/** One save causes several events, and switching branches causes many. */
const debounceMs = 30;
/** Container mounts and network drives may send no events. */
const pollMs = 1_000;

/**
 * Calls `onChange` when a file no longer matches its stamp, or `list` names a new one, until the
 * signal aborts. It watches folders rather than files, so it notices a file that is replaced by a
 * rename or does not exist yet. `fs.watch` with polling is enough here, and unlike a watcher library
 * it catches edits made between reading a file and watching it.
 */
export class FileWatch {
  private readonly stamps = new Map<string, string>();
  private readonly folders = new Map<string, FSWatcher | undefined>();
  private debounce?: NodeJS.Timeout;

  constructor(
    private readonly list: () => readonly string[],
    private readonly onChange: (path: string) => void,
    private readonly signal: AbortSignal,
  ) {
    const poll = setInterval(() => this.findChange() && this.checkSoon(), pollMs);
    signal.addEventListener("abort", () => {
      clearInterval(poll);
      clearTimeout(this.debounce);
      for (const watcher of this.folders.values()) watcher?.close();
    });
    list().map(stamped).forEach(this.add);
  }

  readonly add = ({ path, stamp }: StampedFile): void => {
    if (this.signal.aborted || this.stamps.has(path)) return;
    this.stamps.set(path, stamp);
    const folder = dirname(path);
    if (!this.folders.has(folder)) this.folders.set(folder, this.watchFolder(folder));
    if (stampOf(path) !== stamp) this.checkSoon();
  };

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
    this.debounce = setTimeout(() => {
      const path = this.findChange();
      if (path) this.onChange(path);
    }, debounceMs);
  }

  private findChange(): string | undefined {
    const paths = new Set([...this.stamps.keys(), ...this.list()]);
    return [...paths].find((path) => stampOf(path) !== this.stamps.get(path));
  }
}
