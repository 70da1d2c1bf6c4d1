import { applyLoad, checkReplies, post } from "./load.mjs";
import { medians } from "./median.mjs";
import { withProcesses } from "./process.mjs";

const maxWarmups = 6;

/** Starts a server, and leaves it warm and known to be right. */
export async function warmUp({ key, options, workload, ask }, seconds) {
  const url = await ask("start", options);
  const check = async () => {
    await checkReplies(key, url, workload);
    await workload.check?.({ key, url, ask });
  };
  await check();
  let requests = 0;
  for (let repeat = 0; repeat < maxWarmups && requests < (workload.warmupRequests ?? 1); repeat++) {
    requests += (await applyLoad(url, workload, seconds)).requests;
  }
  // By now a server that compiles is on its compiled path.
  await check();
  return url;
}

/**
 * Gives the figures of each `{ key, server, options, workload }`, by its key. The entrants take
 * turns, each round starting one further on, so that drift hits them alike.
 */
export function race(entrants, { rounds, seconds, warmup }) {
  return withProcesses(
    entrants.map(({ server }) => server),
    async (subjects) => {
      const lanes = entrants.map((entrant, index) => ({
        ...entrant,
        ...subjects[index],
        runs: [],
      }));
      for (const lane of lanes) lane.url = await warmUp(lane, warmup);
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

async function timedRun({ key, ask, url, workload }, seconds) {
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
  console.error(`${workload.title}, ${key}: ${rate}/s, ${Math.round(figures.cpuMicros)} µs of CPU`);
  return figures;
}
