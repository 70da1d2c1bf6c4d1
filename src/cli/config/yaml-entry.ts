import { type Document, isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { didYouMean } from "../../common/suggestions";
import { UsageError } from "../../common/command-errors";
import { expandVariables } from "./expand-variables";

const unusualSpace = /[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/;
const unusualSpaceAdvice =
  "There is a no-break or invisible space here. Type the line again with plain spaces.";

/** Reads a YAML file with `read`, and then throws all the errors that its entries were given. */
export function readYaml<Result>(
  name: string,
  text: string,
  read: (root: YamlEntry) => Result,
): Result {
  const lineCounter = new LineCounter();
  // The failsafe schema keeps every value as it was typed: 2.10 does not become 2.1.
  const options = { schema: "failsafe", merge: true, prettyErrors: false, lineCounter } as const;
  const document = parseDocument(text, options);
  // One syntax error causes many more, so only the first is reported.
  const [error] = document.errors;
  if (error) {
    const { line } = lineCounter.linePos(error.pos[0]);
    // If a key ends in an unusual space, the parser reports the error up to a line later.
    const nearbyLines = text.split("\n").slice(Math.max(0, line - 2), line);
    const advice = unusualSpace.test(nearbyLines.join("")) ? ` ${unusualSpaceAdvice}` : "";
    const message =
      error.code === "MULTIPLE_DOCS" ? "It contains several documents" : error.message;
    throw new UsageError(`${name}:${line}  This is not valid as YAML: ${message}.${advice}`);
  }
  let value: unknown;
  try {
    value = document.toJS({ mapAsMap: true });
  } catch (cause) {
    throw new UsageError(`${name}  This is not valid as YAML: ${(cause as Error).message}.`);
  }

  const errors: { line: number; text: string }[] = [];
  const root = new YamlEntry([], value, (path, message) => {
    const line = lineCounter.linePos(offsetOf(document, path)).line || 1;
    errors.push({ line, text: `${name}:${line}  ${path.join(".")}`.trim() + `\n  ${message}` });
  });
  const result = read(root);
  if (errors.length === 0) return result;
  errors.sort((a, b) => a.line - b.line);
  throw new UsageError(errors.map(({ text }) => text).join("\n\n"));
}

/** Where the last key of the path that the document spells out is. */
function offsetOf(document: Document, path: readonly string[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pairs = isMap(node) ? node.items : [];
    const pair = pairs.find(({ key }) => isScalar(key) && key.value === step);
    if (!pair || !isScalar(pair.key)) break;
    offset = pair.key.range?.[0] ?? offset;
    node = pair.value;
  }
  return offset;
}

/**
 * A value in a YAML file. Reading it as the wrong type reports an error and returns `undefined`.
 */
export class YamlEntry {
  constructor(
    private readonly path: readonly string[],
    private readonly value: unknown,
    private readonly onError: (path: readonly string[], message: string) => void,
  ) {}

  report(message: string): undefined {
    this.onError(this.path, message);
  }

  text(): string | undefined {
    if (this.isEmpty()) return this.report("It has no value.");
    if (typeof this.value !== "string")
      return this.report(`Expected text, but found ${this.kind()}.`);
    try {
      return expandVariables(this.value);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      return this.report(error.message);
    }
  }

  /** The items of a list, or else the value as the only item. */
  items(): YamlEntry[] {
    if (!Array.isArray(this.value)) return [this];
    if (this.value.length === 0) this.report("The list is empty.");
    return this.value.map((item, index) => this.child(index, item));
  }

  /** The entries of a mapping. `example` shows what belongs here. */
  entries(example: string): Map<string, YamlEntry> | undefined {
    if (this.isEmpty()) return new Map();
    if (!(this.value instanceof Map)) {
      return this.report(`Expected keys and values, as in "${example}", but found ${this.kind()}.`);
    }
    return new Map([...this.value].map(([key, value]) => [String(key), this.child(key, value)]));
  }

  /**
   * The entries of a mapping with fixed keys. `complete` is false if it is invalid or has unknown
   * keys.
   */
  fields<Key extends string>(
    keys: readonly Key[],
    example: string,
  ): { found: Partial<Record<Key, YamlEntry>>; complete: boolean } {
    const entries = this.entries(example);
    const found: Partial<Record<Key, YamlEntry>> = {};
    let complete = entries !== undefined;
    for (const [key, entry] of entries ?? []) {
      if (keys.includes(key as Key)) found[key as Key] = entry;
      // By convention, keys that start with x- hold anchors or notes.
      else if (!key.startsWith("x-")) {
        complete = false;
        entry.report(unknownKey(key, keys));
      }
    }
    return { found, complete };
  }

  private child(key: unknown, value: unknown): YamlEntry {
    return new YamlEntry([...this.path, String(key)], value, this.onError);
  }

  private isEmpty(): boolean {
    return this.value === null || this.value === "";
  }

  private kind(): string {
    return typeof this.value === "string" ? "text" : Array.isArray(this.value) ? "a list" : "keys";
  }
}

function unknownKey(key: string, keys: readonly string[]): string {
  if (unusualSpace.test(key)) return unusualSpaceAdvice;
  const advice = didYouMean(key, keys) || ` The keys here are ${keys.join(", ")}.`;
  return `There is no key "${key}".${advice}`;
}
