import { kindOf } from "../common/instances";
import { didYouMean } from "../common/suggestions";

/** How a mapped type comes from its source. */
export interface Mapping {
  /** Such as `PickType(User)`. */
  readonly origin: string;
  readonly keeps: (property: string) => boolean;
  readonly isPartial: boolean;
}

/** A misspelled property would leave in a field that was meant to be omitted, so it throws. */
export function mappingOf(
  kind: "Pick" | "Omit" | "Partial",
  origin: string,
  properties: unknown,
  known: readonly string[],
): Mapping {
  if (!Array.isArray(properties))
    throw new TypeError(`${origin} takes an array of properties, but got ${kindOf(properties)}.`);
  const named = new Set(properties.map(String));
  for (const property of named) {
    if (known.includes(property)) continue;
    throw new TypeError(
      `${origin} names "${property}", which is not the property of one of its fields.${didYouMean(property, known)}`,
    );
  }
  return {
    origin,
    keeps: (property) => named.has(property) === (kind === "Pick"),
    isPartial: kind === "Partial",
  };
}
