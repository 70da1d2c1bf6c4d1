// Tracks the files that the command has read. Readers record them here and writers check here
// first, so that no command overwrites its own input.
import { statSync } from "node:fs";
import { UsageError } from "../command-errors";
import { displayPath } from "./display-path";
import { isFile } from "./file-stamp";

const inputs = new Set<string>();

export function recordInput(path: string): void {
  inputs.add(path);
}

/** Refuses to overwrite a file that the command has read, under this name or through any link. */
export function assertNotInput(path: string): void {
  const input = [...inputs].find((candidate) => isSameFile(path, candidate));
  if (input === undefined) return;
  const alias = displayPath(input) === displayPath(path) ? "" : ` (${displayPath(input)})`;
  throw new UsageError(
    `Cannot write ${displayPath(path)}, which is an input of this command${alias}. Choose another file.`,
  );
}

export function isSameFile(one: string, other: string): boolean {
  if (!isFile(one) || !isFile(other)) return false;
  const [a, b] = [statSync(one, { bigint: true }), statSync(other, { bigint: true })];
  return a.dev === b.dev && a.ino === b.ino;
}
