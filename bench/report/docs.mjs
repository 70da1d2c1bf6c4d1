import { readFileSync, writeFileSync } from "node:fs";
import { chartOf } from "./chart.mjs";
import { blocks } from "./markdown.mjs";
import { summaryOf } from "./summary.mjs";
import { conditionsOf, tablesOf } from "./tables.mjs";
import { targetsOf } from "./targets.mjs";

const page = new URL("../../docs/reference/performance.md", import.meta.url);
const chart = new URL("../../docs/reference/performance.svg", import.meta.url);
const image = "![Requests a second, by workload and server](performance.svg)";

/** Replaces the summary and the results in docs/reference/performance.md, and draws its chart. */
export function writeDocs(measured) {
  // The docs describe this checkout alone.
  const results = { ...measured, baseline: undefined };
  if (targetsOf(results).some(({ ratio }) => Number.isNaN(ratio))) {
    throw new Error("--docs needs a run with every part, peer and workload.");
  }
  let text = readFileSync(page, "utf8");
  text = replaceRegion(text, "summary", blocks(summaryOf(results), conditionsOf(results)));
  text = replaceRegion(text, "results", blocks(image, tablesOf(results)));
  writeFileSync(chart, chartOf(results.throughput));
  writeFileSync(page, text);
}

function replaceRegion(text, name, content) {
  const region = new RegExp(`(<!-- ${name}: start -->)[^]*(<!-- ${name}: end -->)`);
  if (!region.test(text))
    throw new Error(`docs/reference/performance.md has lost its ${name} markers.`);
  return text.replace(region, (_, start, end) => blocks(start, content, end));
}
