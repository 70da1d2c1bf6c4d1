import { resolve } from "node:path";
import { globSync } from "tinyglobby";
import { isFolder } from "./file-stamp";

/** A path or glob with forward slashes. Except on Windows, `\[id\]` escapes its brackets. */
export function withSlashes(pattern: string): string {
  return pattern.replace(process.platform === "win32" ? /\\/g : /\\(?![()[\]{}])/g, "/");
}

/** The files that a glob matches, absolute and sorted. It enters node_modules only by name. */
export function findFiles(
  pattern: string,
  from = ".",
  { expandDirectories = true } = {},
): string[] {
  // The folders that exist are no part of the glob: `C:/Program Files (x86)` looks like one.
  const ends = [...pattern.matchAll(/\//g)].map(({ index }) => index + 1);
  const end = ends.findLast((at) => isFolder(resolve(from, pattern.slice(0, at)))) ?? 0;
  const [cwd, glob] = [resolve(from, pattern.slice(0, end)), pattern.slice(end)];
  const ignore = pattern.includes("node_modules") ? [] : ["**/node_modules/**"];
  const paths = globSync(glob || "**", { cwd, ignore, expandDirectories });
  return paths.sort().map((path) => resolve(cwd, path));
}
