import { readFileSync, writeFileSync } from "node:fs";
import { chartOf } from "./chart.mjs";
import { blocks } from "./markdown.mjs";
import { figuresOf, hasEveryFigure, paragraphOf } from "./ranges.mjs";
import { rangeConditionsOf, targetRangesOf } from "./ranges.mjs";
import { conditionsOf, tablesOf } from "./tables.mjs";
import { targetsOf } from "./targets.mjs";

const page = "docs/reference/performance.md";
const fileAt = (path) => new URL(`../../${path}`, import.meta.url);

export function writeRanges(runsByNode) {
  if (!hasEveryFigure(runsByNode))
    throw new Error("--docs needs every headline figure in each run. Measure with --headline.");
  writeRegions([
    ["README.md", "figures", paragraphOf(runsByNode)],
    [page, "figures", blocks(figuresOf(runsByNode), rangeConditionsOf(runsByNode))],
    ["bench/README.md", "targets", targetRangesOf(runsByNode)],
  ]);
}

export function writeResults(measured) {
  // The docs describe this checkout alone.
  const results = { ...measured, baseline: undefined };
  if (targetsOf(results).some(({ ratio }) => Number.isNaN(ratio)))
    throw new Error("--docs needs a run with every part, peer and workload.");
  writeRegions([
    [page, "chart", "![Requests a second in one run, by workload and server](performance.svg)"],
    ["bench/README.md", "results", blocks(conditionsOf(results), tablesOf(results))],
  ]);
  writeFileSync(fileAt("docs/reference/performance.svg"), chartOf(results));
}

/** Takes `[path, name, content]`, one for a file. It writes nothing unless all markers are there. */
export function writeRegions(regions) {
  const texts = regions.map(([path, name, content]) => {
    const text = readFileSync(fileAt(path), "utf8");
    const region = new RegExp(`(<!-- ${name}: start -->)[^]*(<!-- ${name}: end -->)`);
    if (!region.test(text)) throw new Error(`${path} has lost its ${name} markers.`);
    return [path, text.replace(region, (_, start, end) => blocks(start, content, end))];
  });
  for (const [path, text] of texts) writeFileSync(fileAt(path), text);
}
