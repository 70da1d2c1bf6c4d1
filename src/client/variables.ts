import { isRecord } from "./results";
import { convertScalars, isDate, type ScalarPlan } from "./scalars";

/** The variables as plain JSON, taken at once so that later changes to them are not sent. */
export function encodeVariables(
  variables: unknown,
  plan: ScalarPlan | undefined,
): Record<string, unknown> | undefined {
  if (variables === undefined || variables === null) return undefined;
  if (!isRecord(variables)) throw new TypeError("The variables must be an object.");
  const encoded = plan ? convertScalars(variables, plan, "encode") : variables;
  return JSON.parse(JSON.stringify(encoded, losslessReplacer)) as Record<string, unknown>;
}

/** JSON would turn NaN and an invalid date into null, which tells an update to clear the field. */
function losslessReplacer(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (typeof original === "bigint") return String(original);
  const number = isDate(original) ? original.getTime() : original;
  if (typeof number === "number" && !Number.isFinite(number)) {
    throw new TypeError(
      `The variables hold ${String(original)} at "${key}", which JSON cannot carry.`,
    );
  }
  const kind = opaqueKindOf(value);
  if (kind) {
    const remedy = /^(File|Blob)/.test(kind)
      ? "The client does not upload files: send it in a request of its own, or as text."
      : "Pass plain data instead.";
    throw new TypeError(
      `The variables hold a ${kind} at "${key}", which JSON cannot carry. ${remedy}`,
    );
  }
  return value;
}

/** The name of an object whose content JSON would drop, such as a File, a Map or a Promise. */
function opaqueKindOf(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (/^(Object|Array|String|Number|Boolean)$/.test(kind)) return undefined;
  return /^(File|Blob|Promise)/.test(kind) || Object.keys(value).length === 0 ? kind : undefined;
}
