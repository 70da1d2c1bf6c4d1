import { kindOf } from "../../../common/instances";

export function percentOf(label: string): number | undefined {
  const percent = /^percent\((.*)\)$/.exec(label)?.[1];
  return percent === undefined ? undefined : Number(percent);
}

/** The `@override` labels that are on for one operation. `chosen` is from `overrideLabels`. */
export function chooseLabels(labels: readonly string[], chosen: unknown): string[] {
  if (!Array.isArray(chosen)) {
    throw new Error(`The overrideLabels function must give an array, but gave ${kindOf(chosen)}.`);
  }
  return labels.filter((label) => {
    const percent = percentOf(label);
    return chosen.includes(label) || (percent !== undefined && Math.random() * 100 < percent);
  });
}
