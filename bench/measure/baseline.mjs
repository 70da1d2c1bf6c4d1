// A shared machine's speed changes from one second to the next, and two processes of the same code
// differ by a few percent. So several processes of each checkout take very short turns.
import { setTimeout as sleep } from "node:timers/promises";
import { workloads } from "../shop/workloads.mjs";
import { withGatewayEntrants } from "./gateway.mjs";
import { startLoad } from "./load.mjs";
import { withProcesses } from "./process.mjs";
import { warmUp } from "./race.mjs";

const processesEach = 3;
const turnMs = 40;
/** V8 optimises by the count of calls, and that work would be measured too. */
const warmupRequests = 8000;

/** Gives `{ [title]: { subgraft, baseline } }`, each with the CPU per request of every process. */
export async function measureBaseline(settings) {
  const results = {};
  for (const name of settings.workloads) {
    const workload = { ...workloads[name], warmupRequests };
    results[workload.title] = await compare({ server: "subgraft", workload }, settings);
  }
  if (settings.hasEveryWorkload) {
    results["The gateway"] = await withGatewayEntrants(([ours]) => compare(ours, settings));
  }
  return results;
}

function compare(ours, { baseline, rounds, seconds, warmup }) {
  const entrants = Array.from({ length: processesEach }, () => [
    { ...ours, key: "subgraft" },
    { ...ours, key: "baseline", options: { ...ours.options, checkout: baseline } },
  ]).flat();
  return withProcesses(
    entrants.map(({ server }) => server),
    async (subjects) => {
      const lanes = entrants.map((entrant, index) => ({ ...entrant, ...subjects[index] }));
      for (const lane of lanes) lane.url = await warmUp(lane, warmup);
      const usage = () => Promise.all(lanes.map(({ ask }) => ask("usage")));
      // The first lanes have been idle for long, and V8 has shrunk their heaps.
      await loadInTurns(lanes, lanes.length);
      const before = await usage();
      await loadInTurns(lanes, rounds * seconds * 2);
      const figures = { subgraft: [], baseline: [] };
      for (const [index, after] of (await usage()).entries()) {
        const { cpuMicros, requests } = before[index];
        figures[lanes[index].key].push((after.cpuMicros - cpuMicros) / (after.requests - requests));
      }
      console.error(`${ours.workload.title}: ${JSON.stringify(figures, rounded)} µs of CPU`);
      return figures;
    },
  );
}

const rounded = (_key, value) => (typeof value === "number" ? Math.round(value) : value);

/** wrk cannot run for less than a second, so each lane has its own, which is paused out of turn. */
async function loadInTurns(lanes, seconds) {
  const loads = [];
  try {
    for (const { url, workload } of lanes) {
      const load = startLoad(url, workload, seconds);
      loads.push(load);
      await sleep(turnMs);
      load.wrk.kill("SIGSTOP");
    }
    for (const end = performance.now() + seconds * 1000; performance.now() < end;) {
      for (const { wrk } of loads) {
        wrk.kill("SIGCONT");
        await sleep(turnMs);
        wrk.kill("SIGSTOP");
      }
    }
  } finally {
    for (const { wrk } of loads) wrk.kill("SIGCONT");
  }
  await Promise.all(loads.map(({ summary }) => summary));
}
