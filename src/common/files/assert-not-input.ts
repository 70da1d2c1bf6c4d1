import { statSync } from "node:fs";
import { UsageError } from "../command-errors";
import { displayPath } from "./display-path";
import { isFile } from "./file-stamp";

/** Refuses an `--out` that would overwrite a file that the command reads. */
export function assertNotInput(out: string | undefined, inputs: readonly string[]): void {
  if (out === undefined || !isFile(out)) return;
  if (!inputs.filter(isFile).map(identityOf).includes(identityOf(out))) return;
  throw new UsageError(`--out names ${displayPath(out)}, which is an input. Choose another file.`);
}

function identityOf(path: string): string {
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev} ${ino}`;
}
