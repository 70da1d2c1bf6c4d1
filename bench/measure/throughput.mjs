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

/** Gives `{ [peer]: { 1000, 10000 } }`. The floor shows how much of the growth is Node's own. */
export async function measureScaling(settings) {
  const results = {};
  for (const peer of ["subgraft", "floor"]) {
    const entrant = (key) => ({ key, peer, workload: storedEntities(key) });
    results[peer] = await race([1000, 10_000].map(entrant), settings);
  }
  return results;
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
  // wrk leaves requests under way, uncounted. One more, behind them, shows when they are done.
  await post(url, workload);
  const after = await ask("usage");
  const figures = {
    perSecond: (requests / micros) * 1e6,
    p99Ms: p99Micros / 1000,
    cpuMicros: (after.cpuMicros - before.cpuMicros) / (after.requests - before.requests),
    peakMb: after.peakMb,
  };
  const rate = Math.round(figures.perSecond);
  console.error(
    `${workload.title}, ${peer}: ${rate}/s, ${Math.round(figures.cpuMicros)} µs of CPU`,
  );
  return figures;
}
