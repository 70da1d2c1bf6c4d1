import { storedEntities, workloads } from "../shop/workloads.mjs";
import { applyLoad } from "./load.mjs";
import { withProcesses } from "./process.mjs";
import { warmUp } from "./throughput.mjs";

/** Prints the functions in which each server spends most of its busy time. */
export async function printProfiles(settings) {
  const chosen = settings.parts.includes("throughput")
    ? settings.workloads.map((name) => workloads[name])
    : [];
  if (settings.parts.includes("scaling")) chosen.push(storedEntities(10_000));
  for (const workload of chosen) {
    for (const peer of settings.peers) {
      const { nodes } = await withProcesses([peer], async ([subject]) => {
        const url = await warmUp(subject, workload, settings.warmup);
        await subject.ask("startProfile");
        await applyLoad(url, workload, settings.seconds);
        return subject.ask("stopProfile");
      });
      console.log(`\n${workload.title}, ${peer}\n${topCosts(nodes).join("\n")}`);
    }
  }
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
