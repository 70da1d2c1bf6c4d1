import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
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

export interface PlannedFile {
  /** Relative to the project's folder. */
  readonly path: string;
  /** `"create"` fails if the file exists, `"append"` adds to its end, `"update"` rewrites it. */
  readonly action: "create" | "append" | "update";
  readonly content: string | Buffer;
}

/** Writes all of the files or none. */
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
  if (action === "update") {
    const before = readFileSync(path);
    writeFileAtomically(path, content.toString());
    rollbacks.push(() => writeFileSync(path, before));
    return;
  }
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
