import { isObject, isRecord, kindOf } from "../common/instances";
import { filledIn } from "./schema-output";

/** A partial update of `Target`: any of its properties, and nothing else. */
export type Patch<Target, Input = Partial<Target>> = {
  [Property in keyof Input]: Property extends keyof Target ? Target[Property] | undefined : never;
};

const prototypeKeys = new Set(["__proto__", "constructor", "prototype"]);

/**
 * Copies what a client sent in `input` onto `target`, and returns `target`. A field that was left
 * out stays as it is, a null is copied, and lists and nested objects are replaced whole.
 * Keys that lead to a prototype are skipped, and so are the defaults of a `@Validate` schema.
 */
export function applyPatch<Target extends object, Input extends object>(
  target: Target,
  input: Input & Patch<Target, Input>,
): Target {
  if (!isObject(target) || !isRecord(input)) {
    throw new TypeError(
      `applyPatch takes two objects, but got ${kindOf(target)} and ${kindOf(input)}.`,
    );
  }
  const defaults = filledIn.get(input);
  for (const [property, value] of Object.entries(input)) {
    if (value === undefined || prototypeKeys.has(property) || defaults?.has(property)) continue;
    (target as Record<string, unknown>)[property] = Array.isArray(value)
      ? [...(value as unknown[])]
      : value;
  }
  return target;
}
