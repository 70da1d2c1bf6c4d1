import { displayPath } from "./files/display-path";
import { assertNotInput } from "./files/inputs";
import { writeFileAtomically } from "./files/write-file-atomically";

/** Results go to standard output, so that they can be piped. */
export function printResult(text: string): void {
  process.stdout.write(withFinalNewline(text));
}

/** Everything that is not a result goes to standard error. */
export function printMessage(text: string): void {
  process.stderr.write(withFinalNewline(text));
}

/** Writes a result to the file that `--out` names, unless it is an input, or to standard output. */
export function outputResult(text: string, out: string | undefined): void {
  if (out === undefined || out === "-") return printResult(text);
  assertNotInput(out);
  writeResult(text, out);
}

/** Writes without the input check, for commands that do that check themselves. */
export function writeResult(text: string, file: string): void {
  writeFileAtomically(file, withFinalNewline(text));
  printMessage(`Wrote ${displayPath(file)}`);
}

/** `3 subgraphs`, `1 subgraph`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function withFinalNewline(text: string): string {
  return text.endsWith("\n") ? text : `${text}\n`;
}
