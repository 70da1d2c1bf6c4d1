import { storedEntities, workloads } from "../shop/workloads.mjs";
import { applyLoad, checkReplies, post } from "./load.mjs";
import { medians } from "./median.mjs";
import { withProcesses } from "./process.mjs";

/** Gives `{ [workload]: { [peer]: figures } }`. */
export async function measureThroughput(settings) {
  const results = {};
  for (const name of settings.workloads) {
    const entrants = settings.peers.map((peer) => ({ key: peer, peer, workload: workloads[name] }));
    results[name] = await race(entrants, settings);
  }
  return results;
}

/** Gives subgraft's figures by the number of entities in a request. */
export function measureScaling(settings) {
  const entrant = (key) => ({ key, peer: "subgraft", workload: storedEntities(key) });
  return race([1000, 10_000].map(entrant), settings);
}

/** Starts a server, and leaves it warm and known to be right. */
export async function warmUp({ peer, ask }, workload, seconds) {
  const url = await ask("start");
  await checkReplies(peer, url, workload);
  await applyLoad(url, workload, seconds);
  // By now a server that compiles is on its compiled path.
  await checkReplies(peer, url, workload);
  return url;
}

/** The entrants take turns, each round starting one further on, so that drift hits them alike. */
function race(entrants, { rounds, seconds, warmup }) {
  return withProcesses(
    entrants.map(({ peer }) => peer),
    async (subjects) => {
      const lanes = [];
      for (const [index, entrant] of entrants.entries()) {
        const url = await warmUp(subjects[index], entrant.workload, warmup);
        lanes.push({ ...entrant, ...subjects[index], url, runs: [] });
      }
      for (let round = 0; round < rounds; round++) {
        for (let turn = 0; turn < lanes.length; turn++) {
          const lane = lanes[(round + turn) % lanes.length];
          lane.runs.push(await timedRun(lane, seconds));
        }
      }
      return Object.fromEntries(lanes.map(({ key, runs }) => [key, { ...medians(runs), runs }]));
    },
  );
}

async function timedRun({ peer, ask, url, workload }, seconds) {
  const before = await ask("usage");
  const { requests, micros, p99Micros } = await applyLoad(url, workload, seconds);
  const after = await ask("usage");
  // wrk leaves requests under way. Waiting for one more keeps them out of the next server's run.
  await post(url, workload);
  const figures = {
    perSecond: (requests / micros) * 1e6,
    p99Ms: p99Micros / 1000,
    cpuMicros: (after.cpuMicros - before.cpuMicros) / requests,
    peakMb: after.peakMb,
  };
  const rate = Math.round(figures.perSecond);
  console.error(
    `${workload.title}, ${peer}: ${rate}/s, ${Math.round(figures.cpuMicros)} µs of CPU`,
  );
  return figures;
}
