import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../command-errors";
import { displayPath } from "./display-path";
import { describeFileError } from "./file-error";

/**
 * Writes a file so that it holds either its old text or all of the new, whatever goes wrong.
 * Missing folders are made; a link is written through, and an existing file keeps its mode.
 */
export function writeFileAtomically(path: string, text: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!existing) {
      mkdirSync(dirname(path), { recursive: true });
      replace(path, text);
    } else if (existing.isFile()) {
      accessSync(path, constants.W_OK);
      replace(realpathSync(path), text, existing.mode);
    } else {
      // A device or a pipe must not be replaced by a file.
      writeFileSync(path, text);
    }
  } catch (error) {
    throw new UsageError(`Cannot write ${displayPath(path)}: ${describeFileError(error)}.`);
  }
}

function replace(path: string, text: string, mode?: number): void {
  const draft = join(dirname(path), `.subgraft-${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, text, { flag: "wx", flush: true });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
