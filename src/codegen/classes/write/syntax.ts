// Pieces of TypeScript. All text from the schema enters the code through `quoted`.
import { isObject } from "../../../common/instances";

/** Code by property name. A property whose code is undefined is left out. */
export type Properties = Readonly<Record<string, string | undefined>>;

/** A string literal, in which nothing is invisible or can reorder the code around it. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

/** Text for people to read, with one literal for each of its lines. */
export function prose(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  const lines = text.split("\n");
  return lines.length === 1 ? quoted(text) : `${list(lines.map(quoted))}.join("\\n")`;
}

export function list(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
}

export function object(properties: Properties): string {
  const entries = Object.entries(properties)
    .filter(([, code]) => code !== undefined)
    // Written plainly, this one key would set the prototype.
    .map(([key, code]) => `${key === "__proto__" ? `[${quoted(key)}]` : key}: ${code}`);
  return `{${entries.join(", ")}}`;
}

/** The same, or undefined if it would be empty. */
export function options(properties: Properties): string | undefined {
  const code = object(properties);
  return code === "{}" ? undefined : code;
}

export function call(callee: string, ...args: (string | undefined)[]): string {
  return `${callee}(${args.filter((arg) => arg !== undefined).join(", ")})`;
}

/** A value of the kinds that JSON has, whose keys are GraphQL names. */
export function literal(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return list(value.map(literal));
  return isObject(value) ? object(literals(value)) : String(value);
}

export function literals(values: object): Properties {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, literal(value)]));
}

export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n");
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
