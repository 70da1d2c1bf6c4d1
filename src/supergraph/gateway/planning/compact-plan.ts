import { isObject } from "../../../common/instances";
import { PlannedStep } from "./planned-step";

// Bytes in a 64-bit V8.
const word = 8;
const objectHeader = 24;
const arrayHeader = 48;
const mapHeader = 200;
const stringHeader = 20;
/** A step works out how to look up its entities when it first runs. */
const lookupBytes = 200;

/**
 * Makes the equal strings, arrays and plain objects of a plan one, and takes the spare room out of
 * its arrays. `bytes` estimates what it then keeps alive, without the schema, which all plans share.
 */
export function compactPlan<Plan>(plan: Plan): { plan: Plan; bytes: number } {
  type Kept = readonly [id: number, value: unknown];
  const visited = new Map<unknown, Kept>();
  const byContent = new Map<string, Kept>();
  let bytes = 0;

  function keep(value: unknown): Kept {
    if (!visited.has(value)) visited.set(value, compact(value));
    return visited.get(value)!;
  }

  function compact(value: unknown): Kept {
    if (typeof value === "string") bytes += stringHeader + value.length;
    else if (value instanceof Map) {
      bytes += mapHeader + value.size * 4 * word;
      for (const [key, item] of value) value.set(key, keep(item)[1]);
    } else if (value instanceof PlannedStep) {
      const entries = Object.entries(value);
      bytes += objectHeader + entries.length * word + (value.isEntityFetch ? lookupBytes : 0);
      for (const [key, item] of entries) Reflect.set(value, key, keep(item)[1]);
    } else if (isData(value)) return share(value);
    return [visited.size, value];
  }

  function share(value: object): Kept {
    const isArray = Array.isArray(value);
    const [keys, items] = [isArray ? [] : Object.keys(value), Object.values(value).map(keep)];
    const content = `${isArray} ${keys.join()} ${items.map(([id]) => id).join()}`;
    if (!byContent.has(content)) {
      bytes += (isArray ? arrayHeader : objectHeader) + items.length * word;
      // An object is changed in place, so that it keeps the layout that V8 has for its kind.
      keys.forEach((key, index) => Reflect.set(value, key, items[index]![1]));
      byContent.set(content, [visited.size, isArray ? items.map(([, item]) => item) : value]);
    }
    return byContent.get(content)!;
  }

  return { plan: keep(plan)[1] as Plan, bytes };
}

/** An array or a plain object, of whichever realm. */
function isData(value: unknown): value is object {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}
