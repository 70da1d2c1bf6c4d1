// Helpers that print TypeScript. All text from the schema must go through `quoted`.
import { isObject } from "../../../common/instances";

/** Code by property name. A property whose code is undefined is left out. */
export type Properties = Readonly<Record<string, string | undefined>>;

/** A string literal, with invisible and bidirectional control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

/** A string expression with one literal per line, for descriptions. */
export function multilineString(text: string | undefined): string | undefined {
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
    // An uncomputed `__proto__` key would set the prototype.
    .map(([key, code]) => `${key === "__proto__" ? `[${quoted(key)}]` : key}: ${code}`);
  return `{${entries.join(", ")}}`;
}

/** Like `object`, but `undefined` if there are no properties. */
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
