import { inspect } from "node:util";
import { didYouMean } from "./suggestions";

/** What an option must be: the words for an error message, and the test. */
export type Expectation = readonly [description: string, accepts: (value: unknown) => boolean];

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

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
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

/** Throws for an unknown option or a wrong value. `prefix` is the path of a nested option. */
export function assertOptions(
  options: object,
  expectations: Readonly<Record<string, Expectation>>,
  prefix = "",
): void {
  if (!isRecord(options)) {
    throw new TypeError(`The options must be an object, but got ${inspect(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(expectations, name)) {
      const known = Object.keys(expectations);
      const remedy = didYouMean(name, known) || ` The options are ${known.join(", ")}.`;
      throw new TypeError(`There is no option "${prefix}${name}".${remedy}`);
    }
    const [description, accepts] = expectations[name]!;
    if (value === undefined || accepts(value)) continue;
    const got = /secret$/i.test(name) ? "" : `, but got ${inspect(value, { depth: 0 })}`;
    throw new TypeError(`The option "${prefix}${name}" must be ${description}${got}.`);
  }
}
