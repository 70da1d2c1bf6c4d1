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
  return value;
}
