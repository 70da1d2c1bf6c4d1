import { readFileSync, writeFileSync } from "node:fs";
import { chartOf } from "./chart.mjs";
import { tablesOf } from "./tables.mjs";
import { targetsOf } from "./targets.mjs";

const page = new URL("../../docs/performance.md", import.meta.url);
const chart = new URL("../../docs/performance.svg", import.meta.url);
const region = /(<!-- results: start -->)[^]*(<!-- results: end -->)/;

/** Replaces the results in docs/performance.md, and draws its chart. */
export function writeDocs(results) {
  if (targetsOf(results).some(({ ratio }) => Number.isNaN(ratio))) {
    throw new Error("--docs needs a run with every part, peer and workload.");
  }
  const text = readFileSync(page, "utf8");
  if (!region.test(text)) throw new Error("docs/performance.md has lost its results markers.");

  const image = "![Requests a second, by workload and server](performance.svg)";
  const replace = (_, start, end) => [start, image, tablesOf(results), end].join("\n\n");
  writeFileSync(chart, chartOf(results.throughput));
  writeFileSync(page, text.replace(region, replace));
}
