import { median } from "../measure/median.mjs";
import { fastPeers, otherGateways } from "../peers.mjs";
import { features, middlewares } from "../shop/features.mjs";
import { workloads } from "../shop/workloads.mjs";
import { databaseWorkloads } from "../tracker/workloads.mjs";

/** Room for noise where a figure is meant to stay level. */
const level = 1.1;
const overMercurius = {
  "entities-1": 1,
  "entities-100": 1.5,
  "entities-1000": 1.8,
  batched: 2.5,
  nested: 1.2,
};
const overFloor = { "entities-1": 1.25, "entities-100": 1.3, "entities-1000": 1.3, batched: 1.4 };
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
export const costOf = (race, feature) => race?.[feature]?.cpuMicros / race?.none?.cpuMicros;

/** The key and ratio of the fastest of `needed`, and of `optional` where they ran. NaN if a needed one did not. */
export function versusFastest(race, needed, optional = []) {
  const keys = [...needed, ...optional.filter((key) => race?.[key])];
  const ratios = keys.map((key) => versus(race, key, "perSecond"));
  const ratio = Math.min(...ratios);
  return { peer: keys[ratios.indexOf(ratio)], ratio };
}

export const versusBestPeer = (race) =>
  versusFastest(race, fastPeers, ["apollo", "pothos", "recipe"]);
export const versusBestOrm = (race) => versusFastest(race, ["pothos", "nest"]);

export const measuredTargetsOf = (results) =>
  targetsOf(results).filter(({ ratio }) => !Number.isNaN(ratio));

/** Each target with its ratio, which is NaN if the run did not measure all that it takes. */
export function targetsOf(results) {
  const { gateway, startup, build, memory } = results;
  const starts = startup?.milliseconds;
  const firstAnswer = (key, title) =>
    atMost(`The bundle's time to first answer ÷ ${title}`, starts?.bundle / starts?.[key], 1);
  return [
    ...Object.entries(databaseWorkloads).flatMap(([name, { title }]) =>
      databaseTargets(results.database?.[name], title),
    ),
    ...throughputTargets(results.throughput ?? {}),
    atMost(
      `CPU ÷ with nothing on: ${middlewares.resolverMiddleware.title}`,
      costOf(results.middleware, "resolverMiddleware"),
      1.1,
    ),
    ...Object.entries(overNothingOn).map(([feature, bound]) =>
      atMost(
        `CPU ÷ with nothing on: ${features[feature].title}`,
        costOf(results.features, feature),
        bound,
      ),
    ),
    atMost(
      "The gateway's CPU ÷ the best other gateway's",
      Math.max(...Object.keys(otherGateways).map((other) => versus(gateway, other, "cpuMicros"))),
      0.5,
    ),
    atMost("The bundle's size ÷ 2 MB", startup?.bundleBytes / 2e6, 1),
    firstAnswer("mercurius-bundle", "a bundle of Mercurius"),
    firstAnswer("nest", "NestJS"),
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

function databaseTargets(race, title) {
  return [
    atLeast(
      `Throughput ÷ the better of Pothos and NestJS: ${title}`,
      versusBestOrm(race).ratio,
      1.5,
    ),
    atLeast(`Throughput ÷ Mercurius: ${title}`, versus(race, "mercurius", "perSecond"), 1),
    atMost(`CPU ÷ the floor: ${title}`, versus(race, "floor", "cpuMicros"), 1.3),
  ];
}

function throughputTargets(throughput) {
  const names = Object.keys(workloads).filter((name) => !workloads[name].floorOnly);
  const against = (peer, figure, label, judge, bounds) =>
    Object.entries(bounds).map(([name, bound]) =>
      judge(`${label}: ${workloads[name].title}`, versus(throughput[name], peer, figure), bound),
    );
  const [small, large] = ["entities-1000", "entities-10000"].map((name) =>
    versus(throughput[name], "floor", "cpuMicros"),
  );
  return [
    ...against("mercurius", "perSecond", "Throughput ÷ Mercurius", atLeast, overMercurius),
    ...against("floor", "cpuMicros", "CPU ÷ the floor", atMost, overFloor),
    atMost("Growth of CPU from 1,000 to 10,000 entities ÷ the floor's", large / small, 1),
    ...names.map((name) =>
      atLeast(
        `Throughput ÷ the fastest peer: ${workloads[name].title}`,
        versusBestPeer(throughput[name]).ratio,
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
