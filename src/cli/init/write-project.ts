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
import { describeFileError } from "../../common/files/file-error";
import { writeFileAtomically } from "../../common/files/write-file-atomically";
import type { PlannedFile } from "./plan-project";

/** Writes all of the files or none. An update cannot be rolled back, so it must come last. */
export function writeProject(folder: string, files: readonly PlannedFile[]): void {
  const rollbacks: (() => void)[] = [];
  for (const file of files) {
    const path = join(folder, file.path);
    try {
      write(path, file, rollbacks);
    } catch (error) {
      for (const undo of rollbacks.reverse()) undo();
      const failure =
        error instanceof UsageError
          ? error.message
          : `Cannot write ${displayPath(path)}: ${isAlreadyExistsError(error) ? "it exists" : describeFileError(error)}.`;
      throw new UsageError(`${failure} Nothing was changed.`);
    }
  }
}

function write(path: string, { action, content }: PlannedFile, rollbacks: (() => void)[]): void {
  if (action === "update") return writeFileAtomically(path, content.toString());
  if (action === "append") {
    const { size } = statSync(path);
    appendFileSync(path, content);
    rollbacks.push(() => truncateSync(path, size));
    return;
  }
  const made = mkdirSync(dirname(path), { recursive: true });
  if (made) rollbacks.push(() => rmSync(made, { recursive: true }));
  const descriptor = openSync(path, "wx");
  rollbacks.push(() => rmSync(path));
  try {
    writeFileSync(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

function isAlreadyExistsError(error: unknown): boolean {
  return codeOf(error) === "EEXIST" && (error as NodeJS.ErrnoException).syscall === "open";
}
