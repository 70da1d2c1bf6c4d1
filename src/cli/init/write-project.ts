import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { reasonOfFileFailure } from "../../common/files/file-failure";
import { writeFileAtomically } from "../../common/files/write-file-atomically";
import type { PlannedFile } from "./plan-project";

/** Writes all of the files or none. An update cannot be taken back, so it must come last. */
export function writeProject(folder: string, files: readonly PlannedFile[]): void {
  const undoings: (() => void)[] = [];
  for (const file of files) {
    const path = join(folder, file.path);
    try {
      write(path, file, undoings);
    } catch (error) {
      for (const undo of undoings.reverse()) undo();
      const failure =
        error instanceof UsageError
          ? error.message
          : `Cannot write ${displayPath(path)}: ${isTaken(error) ? "it exists" : reasonOfFileFailure(error)}.`;
      throw new UsageError(`${failure} Nothing was changed.`);
    }
  }
}

function write(path: string, { action, content }: PlannedFile, undoings: (() => void)[]): void {
  if (action === "update") return writeFileAtomically(path, content.toString());
  if (action === "append") {
    const { size } = statSync(path);
    appendFileSync(path, content);
    undoings.push(() => truncateSync(path, size));
    return;
  }
  const made = mkdirSync(dirname(path), { recursive: true });
  if (made) undoings.push(() => rmSync(made, { recursive: true }));
  const descriptor = openSync(path, "wx");
  undoings.push(() => rmSync(path));
  try {
    writeFileSync(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

function isTaken(error: unknown): boolean {
  return codeOf(error) === "EEXIST" && (error as NodeJS.ErrnoException).syscall === "open";
}
