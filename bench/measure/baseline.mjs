import { workloads } from "../shop/workloads.mjs";
import { withGatewayEntrants } from "./gateway.mjs";

/** Two processes of the same code differ by a few percent, so each checkout gets several. */
const processes = [1, 2, 3];
/** V8 optimises by the count of calls, and that work would be measured too. */
const warmupRequests = 8000;

/** Gives `{ [title]: { subgraft, baseline } }`, each with the CPU per request of every process. */
export async function measureBaseline(settings, race) {
  async function compare(ours) {
    const theirs = { ...ours, options: { ...ours.options, checkout: settings.baseline } };
    const entrants = processes.flatMap((number) => [
      { ...ours, key: `subgraft ${number}` },
      { ...theirs, key: `baseline ${number}` },
    ]);
    const figures = await race(entrants, { ...settings, latency: false });
    const cpuOf = (side) => processes.map((number) => figures[`${side} ${number}`]?.cpuMicros);
    return { subgraft: cpuOf("subgraft"), baseline: cpuOf("baseline") };
  }

  const results = {};
  for (const name of settings.workloads.filter((each) => each in workloads)) {
    const workload = { ...workloads[name], warmupRequests };
    results[workload.title] = await compare({ server: "subgraft", workload });
  }
  if (settings.hasEveryWorkload)
    results["The gateway"] = await withGatewayEntrants(([ours]) => compare(ours));
  return results;
}
