import { peers } from "../peers.mjs";
import { workloads } from "../shop/workloads.mjs";

const rivals = Object.keys(peers).filter((peer) => peer !== "subgraft" && peer !== "floor");
/** Room for noise where a figure is meant to stay level. */
const level = 1.1;

/** Each target with its ratio, which is NaN if the run did not measure all that it takes. */
export function targetsOf({ throughput = {}, scaling, build, memory }) {
  const versus = (workload, peer, figure = "perSecond") =>
    throughput[workload]?.subgraft?.[figure] / throughput[workload]?.[peer]?.[figure];
  const names = Object.keys(workloads);
  const atLeast = (title, ratio, bound) => ({
    title,
    ratio,
    goal: `≥ ${bound}`,
    met: ratio >= bound,
  });
  const atMost = (title, ratio, bound) => ({
    title,
    ratio,
    goal: `≤ ${bound}`,
    met: ratio <= bound,
  });

  return [
    atLeast("Throughput ÷ Mercurius, 1 entity", versus("entities-1", "mercurius"), 1),
    atLeast("Throughput ÷ Mercurius, 100 entities", versus("entities-100", "mercurius"), 1.5),
    atLeast("Throughput ÷ Mercurius, 1,000 entities", versus("entities-1000", "mercurius"), 1.8),
    atLeast("Throughput ÷ the recipe, 1,000 entities", versus("entities-1000", "recipe"), 5),
    ...names.map((name) =>
      atLeast(
        `Throughput ÷ the fastest peer: ${workloads[name].title}`,
        Math.min(...rivals.map((peer) => versus(name, peer))),
        1,
      ),
    ),
    atMost(
      "Peak memory ÷ the recipe, in the worst workload",
      Math.max(...names.map((name) => versus(name, "recipe", "peakMb"))),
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
    atMost(
      "CPU for 10,000 entities ÷ for 1,000",
      scaling?.subgraft[10_000].cpuMicros / scaling?.subgraft[1000].cpuMicros,
      12,
    ),
    atMost("Build of 2,000 entities ÷ of 200", build?.subgraft[2000] / build?.subgraft[200], 12),
    atMost("Build of 2,000 entities ÷ the recipe", build?.subgraft[2000] / build?.recipe[2000], 1),
    atMost("Rebuilds 41–50 ÷ rebuilds 11–20", build?.rebuilds.late / build?.rebuilds.early, level),
  ];
}
