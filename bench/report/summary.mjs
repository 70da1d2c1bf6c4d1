import { otherGateways, rivalsOf, titles } from "../peers.mjs";
import { features } from "../shop/features.mjs";
import { workloads } from "../shop/workloads.mjs";
import { blocks, shown, table } from "./markdown.mjs";
import { targetsOf } from "./targets.mjs";

const headlineWorkloads = ["entities-1", "entities-100", "batched", "nested"];

/** The few figures that the docs lead with. It takes results that have every part. */
export function summaryOf(results) {
  const { throughput, gateway, startup } = results;
  const rows = [
    ...headlineWorkloads.map((name) =>
      comparison(
        `${workloads[name].title}, requests a second`,
        (key) => throughput[name][key].perSecond,
        ["subgraft", ...rivalsOf(workloads[name])],
        Math.max,
      ),
    ),
    comparison(
      "The gateway, µs of CPU per request",
      (key) => gateway[key].cpuMicros,
      ["subgraft", ...Object.keys(otherGateways)],
      Math.min,
    ),
    comparison(
      `A bundle of ${shown(startup.bundleBytes / 1e6, 1)} MB, ms to its first answer`,
      (key) => startup.milliseconds[key],
      ["bundle", "mercurius", "nest"],
      Math.min,
    ),
  ];
  const { none, ...on } = results.features;
  const costs = Object.entries(on).map(([feature, { cpuMicros }]) => [
    features[feature].title,
    shown(cpuMicros / none.cpuMicros, 1),
  ]);
  const targets = targetsOf(results);
  const met = targets.filter(({ met }) => met).length;
  return blocks(
    table(undefined, ["Measure", "subgraft", "Best peer", "Which", "Ratio"], rows),
    table(undefined, ["With, at 100 entities", "CPU ÷ with nothing on"], costs),
    `Of the benchmark's ${targets.length} [targets](#targets), ${met} are met.`,
  );
}

function comparison(title, figureOf, keys, bestOf) {
  const [ours, ...others] = keys.map(figureOf);
  const best = bestOf(...others);
  const name = titles[keys[others.indexOf(best) + 1]];
  return [title, shown(ours), shown(best), name, shown(ours / best, 2)];
}
