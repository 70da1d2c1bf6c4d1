import { median } from "../measure/median.mjs";
import { otherGateways, rivalsOf } from "../peers.mjs";
import { features } from "../shop/features.mjs";
import { workloads } from "../shop/workloads.mjs";

/** Room for noise where a figure is meant to stay level. */
const level = 1.1;
const overMercurius = {
  "entities-1": 1,
  "entities-100": 1.5,
  "entities-1000": 1.8,
  batched: 2.5,
  nested: 1.2,
};
const overFloor = { "entities-1": 1.25, "entities-100": 1.25, "entities-1000": 1.25, batched: 1.4 };
const overNothingOn = {
  cacheHint: 1.2,
  authenticated: 1.2,
  rowGuard: 1.15,
  plugin: 1.6,
  middleware: 2,
};
const overBaseline = 1.03;

const atLeast = (title, ratio, bound) => ({
  title,
  ratio,
  goal: `≥ ${bound}`,
  met: ratio >= bound,
});
const atMost = (title, ratio, bound) => ({ title, ratio, goal: `≤ ${bound}`, met: ratio <= bound });
const versus = (race, other, figure) => race?.subgraft?.[figure] / race?.[other]?.[figure];

/** Each target with its ratio, which is NaN if the run did not measure all that it takes. */
export function targetsOf(results) {
  const { gateway, startup, scaling, build, memory } = results;
  const growthOf = (peer) => scaling?.[peer][10_000].cpuMicros / scaling?.[peer][1000].cpuMicros;
  const starts = startup?.milliseconds;
  return [
    ...throughputTargets(results.throughput ?? {}),
    ...Object.entries(overNothingOn).map(([feature, bound]) =>
      atMost(
        `CPU ÷ with nothing on: ${features[feature].title}`,
        results.features?.[feature]?.cpuMicros / results.features?.none.cpuMicros,
        bound,
      ),
    ),
    atMost(
      "The gateway's CPU ÷ the best other gateway's",
      Math.max(...Object.keys(otherGateways).map((other) => versus(gateway, other, "cpuMicros"))),
      0.5,
    ),
    atMost("The bundle's size ÷ 2 MB", startup?.bundleBytes / 2e6, 1),
    atMost("The bundle's time to first answer ÷ Mercurius", starts?.bundle / starts?.mercurius, 1),
    atMost("The bundle's time to first answer ÷ NestJS", starts?.bundle / starts?.nest, 1),
    atMost(
      "Growth of CPU from 1,000 to 10,000 entities ÷ the floor's",
      growthOf("subgraft") / growthOf("floor"),
      1,
    ),
    atMost(
      "Heap after all distinct operations ÷ after a fifth",
      memory?.subgraft.at(-1).heapMb / memory?.subgraft[0].heapMb,
      level,
    ),
    atMost(
      "Peak memory ÷ the recipe, over the distinct operations",
      memory?.subgraft.at(-1).peakMb / memory?.recipe.at(-1).peakMb,
      1,
    ),
    atMost("Build of 2,000 entities ÷ of 200", build?.subgraft[2000] / build?.subgraft[200], 12),
    atMost("The same, linked and guarded", build?.linked?.[2000] / build?.linked?.[200], 12),
    atMost("Build of 2,000 entities ÷ the recipe", build?.subgraft[2000] / build?.recipe[2000], 1),
    atMost("Rebuilds 41–50 ÷ rebuilds 11–20", build?.rebuilds.late / build?.rebuilds.early, level),
    ...Object.entries(results.baseline ?? {}).map(([title, { subgraft, baseline }]) =>
      atMost(`CPU ÷ the baseline: ${title}`, median(subgraft) / median(baseline), overBaseline),
    ),
  ];
}

function throughputTargets(throughput) {
  const names = Object.keys(workloads);
  const against = (peer, figure, label, judge, bounds) =>
    Object.entries(bounds).map(([name, bound]) =>
      judge(`${label}: ${workloads[name].title}`, versus(throughput[name], peer, figure), bound),
    );
  return [
    ...against("mercurius", "perSecond", "Throughput ÷ Mercurius", atLeast, overMercurius),
    ...against("floor", "cpuMicros", "CPU ÷ the floor", atMost, overFloor),
    ...names.map((name) =>
      atLeast(
        `Throughput ÷ the fastest peer: ${workloads[name].title}`,
        Math.min(
          ...rivalsOf(workloads[name]).map((peer) => versus(throughput[name], peer, "perSecond")),
        ),
        1,
      ),
    ),
    atMost(
      "Peak memory ÷ the recipe, in the worst workload",
      Math.max(
        ...names
          .filter((name) => workloads[name].everyPeer)
          .map((name) => versus(throughput[name], "recipe", "peakMb")),
      ),
      1,
    ),
  ];
}
