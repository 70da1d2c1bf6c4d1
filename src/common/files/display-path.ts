import { relative, resolve, sep } from "node:path";

/** A path as messages show it: relative to the working directory where it lies within that. */
export function displayPath(path: string): string {
  const fromHere = relative(process.cwd(), path);
  return fromHere.split(sep)[0] === ".." ? resolve(path) : fromHere || ".";
}
