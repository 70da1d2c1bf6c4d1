// The one option checker. Plain JavaScript has no compiler to catch a misspelled option or a wrong value.
import { inspect } from "node:util";
import { isRecord } from "./instances";
import { didYouMean } from "./suggestions";

/** What an option must be: the words for an error message, and the test. */
export type Expectation = readonly [description: string, accepts: (value: unknown) => boolean];

export type Expectations = Readonly<Record<string, Expectation>>;

/** How error messages refer to a set of options. */
export interface OptionsLabel {
  /** The path of nested options, such as `limits.`. */
  readonly prefix?: string;
  /** What takes the options, such as `@BatchResolver`. */
  readonly owner?: string;
  /** For options that belong elsewhere: the sentence that says where. */
  readonly hints?: ReadonlyMap<string, string>;
}

export const aString: Expectation = [
  "a string",
  (value: unknown): boolean => typeof value === "string",
];
export const aBoolean: Expectation = [
  "true or false",
  (value: unknown): boolean => typeof value === "boolean",
];
export const aFunction: Expectation = [
  "a function",
  (value: unknown): boolean => typeof value === "function",
];
export const anObject: Expectation = ["an object", isRecord];
export const aDuration: Expectation = [
  "a number of milliseconds from 0 to 2147483647",
  (value: unknown): boolean => typeof value === "number" && value >= 0 && value < 2 ** 31,
];

export function oneOf(values: readonly string[]): Expectation {
  return [
    `one of ${values.map((value) => `"${value}"`).join(", ")}`,
    (value: unknown): boolean => values.includes(value as string),
  ];
}

export function aListOf(items: string, accepts: (item: unknown) => boolean): Expectation {
  return [
    `an array of ${items}`,
    (value: unknown): boolean => Array.isArray(value) && value.every(accepts),
  ];
}

export function aStringLike(description: string, pattern: RegExp): Expectation {
  return [
    description,
    (value: unknown): boolean => typeof value === "string" && pattern.test(value),
  ];
}

/** Returns a message for each unknown option, wrong value, and missing option in `required`. */
export function validateOptions(
  options: unknown,
  expectations: Expectations,
  { prefix = "", owner, hints }: OptionsLabel = {},
  required: readonly string[] = [],
): string[] {
  const ofOwner = owner ? ` of ${owner}` : "";
  if (!isRecord(options))
    return [`The options${ofOwner} must be an object, but got ${describeValue(options)}.`];
  return [...new Set([...required, ...Object.keys(options)])].flatMap((name) => {
    if (!Object.hasOwn(expectations, name)) {
      const known = Object.keys(expectations);
      const remedy = hints?.has(name)
        ? ` ${hints.get(name)}`
        : didYouMean(name, known) || ` The options are ${known.join(", ")}.`;
      return `There is no option "${prefix}${name}"${owner ? ` for ${owner}` : ""}.${remedy}`;
    }
    const value = options[name];
    const [description, accepts] = expectations[name]!;
    if (value === undefined ? !required.includes(name) : accepts(value)) return [];
    const got = /secret$/i.test(name) ? "" : `, but got ${describeValue(value)}`;
    return `The option "${prefix}${name}"${ofOwner} must be ${description}${got}.`;
  });
}

/** Throws for an unknown option or a wrong value. A string as `label` is its `prefix`. */
export function assertOptions(
  options: unknown,
  expectations: Expectations,
  label: string | OptionsLabel = {},
): void {
  const [error] = validateOptions(
    options,
    expectations,
    typeof label === "string" ? { prefix: label } : label,
  );
  if (error) throw new TypeError(error);
}

/** A wrong value, for a message. An object may hold credentials, so only its keys are shown. */
export function describeValue(value: unknown): string {
  const keys = isRecord(value) ? Object.keys(value) : [];
  if (keys.length === 0) return inspect(value, { depth: 0, breakLength: Infinity });
  return `an object with the keys ${keys.slice(0, 8).join(", ")}${keys.length > 8 ? ", ..." : ""}`;
}
