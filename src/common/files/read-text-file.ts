import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { didYouMean } from "../suggestions";
import { codeOf, UsageError } from "../command-errors";
import { displayPath } from "./display-path";
import { describeFileError } from "./file-error";
import { recordInput } from "./inputs";

/**
 * Reads a text file as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order
 * mark, with any line ending. Lines of the result end in `\n`. `what` names the file in messages.
 */
export function readTextFile(path: string, what = "the file"): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const suggestion = codeOf(error) === "ENOENT" ? suggestSibling(path) : "";
    throw new UsageError(
      `Cannot read ${what} ${displayPath(path)}: ${describeFileError(error)}.${suggestion}`,
    );
  }
  recordInput(path);
  return decodeText(bytes, displayPath(path));
}

/** Decodes what `readTextFile` would; `name` says in messages where the bytes came from. */
export function decodeText(bytes: Buffer, name: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A legacy code page cannot be told from another, and a guess would misread names silently.
    const place = encoding === "utf-8" ? `${name}:${firstLineNotUtf8(bytes)}` : name;
    throw new UsageError(`${place} is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`);
  }
  if (text.includes("\0")) {
    throw new UsageError(`${name} is not text in UTF-8 or UTF-16. Save it as UTF-8.`);
  }
  return text.replace(/^\uFEFF+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}

/** A sentence that names the file in the same folder that `path` is likely a typo of. */
export function suggestSibling(path: string): string {
  try {
    return didYouMean(basename(path), readdirSync(dirname(path)));
  } catch {
    return "";
  }
}

/**
 * These files start with an ASCII character, so a zero byte reveals UTF-16 without a byte-order
 * mark.
 */
function encodingOf([first, second]: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

function firstLineNotUtf8(bytes: Buffer): number {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))) + 1;
}
