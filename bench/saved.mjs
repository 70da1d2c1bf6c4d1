import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";

export const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/**
 * Joins saved runs. A part comes whole from the last file that has it, and no ratio spans two parts,
 * so each ratio is still from one run.
 */
export const readSaved = (files) => Object.assign({}, ...readAlike(files, ["date"]));

/** The runs in a folder, as `[[version, runs]]`, with the newest Node first. */
export function readRunsByNode(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".json"));
  if (names.length === 0) throw new Error(`${folder} has no run. Save some there with --save.`);
  const files = names.map((name) => join(folder, name));
  const runs = readAlike(files, ["date", "node"]);
  return [...new Set(runs.map(({ machine }) => machine.node))]
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .map((node) => [node, runs.filter(({ machine }) => machine.node === node)]);
}

/** The runs must agree in all that a report states once, except in `free`. */
function readAlike(files, free) {
  const runs = files.map(readJson);
  const [first, ...others] = runs.map(({ machine, settings: { rounds, seconds, warmup } }) => ({
    ...machine,
    ...{ rounds, seconds, warmup },
  }));
  for (const [index, conditions] of others.entries()) {
    const differing = Object.keys(first).filter(
      (name) => !free.includes(name) && !isDeepStrictEqual(first[name], conditions[name]),
    );
    if (differing.length > 0) {
      throw new Error(
        `${files[index + 1]} differs from ${files[0]} in ${differing.join(", ")}. ` +
          "Measure one of them again, or report them apart.",
      );
    }
  }
  return runs;
}
