import { storedEntities, workloads } from "../shop/workloads.mjs";
import { featureEntrants } from "./features.mjs";
import { withGatewayEntrants } from "./gateway.mjs";
import { applyLoad } from "./load.mjs";
import { withProcesses } from "./process.mjs";
import { warmUp } from "./race.mjs";
import { entrantsOf } from "./throughput.mjs";

/** Prints the functions in which each server spends most of its busy time. */
export async function printProfiles(settings) {
  const profileEach = async (entrants) => {
    for (const entrant of entrants) await printProfile(entrant, settings);
  };
  const profileOn = (list) => profileEach(list.flatMap((each) => entrantsOf(each, settings)));
  const parts = {
    throughput: () => profileOn(settings.workloads.map((name) => workloads[name])),
    features: () => profileEach(featureEntrants),
    gateway: () => withGatewayEntrants(profileEach),
    scaling: () => profileOn([storedEntities(10_000)]),
  };
  for (const part of settings.parts) await parts[part]?.();
}

async function printProfile(entrant, { warmup, seconds }) {
  const { nodes } = await withProcesses([entrant.server], async ([{ ask }]) => {
    const url = await warmUp({ ...entrant, ask }, warmup);
    await ask("startProfile");
    await applyLoad(url, entrant.workload, seconds);
    return ask("stopProfile");
  });
  console.log(`\n${entrant.workload.title}, ${entrant.key}\n${topCosts(nodes).join("\n")}`);
}

function topCosts(nodes) {
  const hits = new Map();
  let total = 0;
  for (const { callFrame, hitCount = 0 } of nodes) {
    const { functionName, url, lineNumber } = callFrame;
    if (functionName === "(idle)") continue;
    const place = url && `${url.split("/").slice(-3).join("/")}:${lineNumber + 1}`;
    const label = `${functionName || "(anonymous)"}  ${place}`;
    hits.set(label, (hits.get(label) ?? 0) + hitCount);
    total += hitCount;
  }
  return [...hits]
    .sort((a, b) => b[1] - a[1])
    .slice(0, 20)
    .map(([label, count]) => `${((100 * count) / total).toFixed(1).padStart(6)}%  ${label}`);
}
