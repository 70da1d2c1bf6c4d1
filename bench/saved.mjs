import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";

export const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/**
 * Joins saved runs. A part comes whole from the last file that has it, and no ratio spans two parts,
 * so each ratio is still from one run.
 */
export function readSaved(files) {
  const runs = files.map(readJson);
  const [first, ...others] = runs.map(conditionsOf);
  for (const [index, conditions] of others.entries()) {
    const differing = Object.keys(first).filter(
      (name) => !isDeepStrictEqual(first[name], conditions[name]),
    );
    if (differing.length > 0) {
      throw new Error(
        `${files[index + 1]} differs from ${files[0]} in ${differing.join(", ")}. ` +
          "Measure one of them again, or report them apart.",
      );
    }
  }
  return Object.assign({}, ...runs);
}

/** All that a report states once for every part, but the date. */
function conditionsOf({ machine, settings: { rounds, seconds, warmup } }) {
  return { ...machine, date: undefined, rounds, seconds, warmup };
}
