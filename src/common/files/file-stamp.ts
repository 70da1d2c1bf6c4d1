import { lstatSync, type Stats, statSync } from "node:fs";

/** A file, and its stamp at the time it was read. */
export interface StampedFile {
  readonly path: string;
  readonly stamp: string;
}

/** Changes whenever the file is written, replaced, made or deleted. */
export function stampOf(path: string): string {
  const stats = statsOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
}

export function stamped(path: string): StampedFile {
  return { path, stamp: stampOf(path) };
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() ?? false;
}

/** Unlike `existsSync`, this is also true for a broken symbolic link. */
export function pathExists(path: string): boolean {
  return statsOf(path, lstatSync) !== undefined;
}

function statsOf(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
