import { lstatSync, statSync } from "node:fs";

/** A file, and its stamp at the time it was read. */
export interface StampedFile {
  readonly path: string;
  readonly stamp: string;
}

/** Changes whenever the file is written, replaced, made or deleted. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
  } catch {
    return "unreadable";
  }
}

export function stamped(path: string): StampedFile {
  return { path, stamp: stampOf(path) };
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** Unlike `existsSync`, this is also true for a broken symbolic link. */
export function pathExists(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}
