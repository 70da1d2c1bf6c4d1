// A shared machine's speed changes from one second to the next, so the servers take very short turns.
// wrk cannot run for less than a second, so each server has its own, which is paused out of turn.
import { setTimeout as sleep } from "node:timers/promises";
import { applyLoad, checkReplies, startLoad } from "./load.mjs";
import { withProcesses } from "./process.mjs";

const defaultTurnMs = 50;
const warmupStepMs = 200;
/** A workload's `warmupRequests` may make the warm-up this many times as long. */
const maxWarmups = 6;

/** Gives the figures of each `{ key, server, options, workload }`, by its key. */
export function race(entrants, { seconds, warmup, latency }) {
  return withWarmLanes(entrants, warmup, async (lanes) => {
    const { turnMs = defaultTurnMs } = entrants[0].workload;
    const before = await Promise.all(lanes.map(({ ask }) => ask("usage")));
    const busyMs = lanes.map(() => 0);
    // Each round starts one further on and runs the other way, so that none always follows the same server.
    for (
      let round = 0;
      busyMs.reduce((sum, ms) => sum + ms) < seconds * 1000 * lanes.length;
      round++
    ) {
      for (let turn = 0; turn < lanes.length; turn++) {
        const index = (round + (round % 2 ? lanes.length - turn : turn)) % lanes.length;
        busyMs[index] += await takeTurn(lanes[index], turnMs);
      }
    }
    const figures = {};
    for (const [index, { key, ask, workload }] of lanes.entries()) {
      const { requests, peakMb, totals } = await ask("usage");
      const count = requests - before[index].requests;
      const perRequest = Object.entries(totals).map(([name, total]) => [
        name,
        (total - before[index].totals[name]) / count,
      ]);
      const perSecond = (count / busyMs[index]) * 1000;
      figures[key] = { perSecond, ...Object.fromEntries(perRequest), peakMb };
      const [rate, cpu] = [perSecond, figures[key].cpuMicros].map(Math.round);
      console.error(`${workload.title}, ${key}: ${rate}/s, ${cpu} µs of CPU`);
    }
    // A pause would count as latency, so that takes a second of its own.
    await Promise.all(lanes.map(({ load }) => load.finish()));
    for (const { key, url, workload } of latency ? lanes : [])
      figures[key].p99Ms = (await applyLoad(url, workload, 1)).p99Micros / 1000;
    return figures;
  });
}

/** Gives `work` the entrants' servers, warm and known to be right, each with its load paused. */
export function withWarmLanes(entrants, warmup, work) {
  return withProcesses(
    entrants.map(({ server }) => server),
    async (subjects) => {
      const lanes = await Promise.all(
        entrants.map(async (entrant, index) => {
          const { ask } = subjects[index];
          return { ...entrant, ask, url: await ask("start", entrant.options) };
        }),
      );
      await check(lanes);
      try {
        for (const lane of lanes) lane.load = await startLoad(lane.url, lane.workload);
        await warmUp(lanes, warmup);
        // By now a server that compiles is on its compiled path.
        await check(lanes);
        return await work(lanes);
      } finally {
        await Promise.all(lanes.map(({ load }) => load?.finish()));
      }
    },
  );
}

/** The milliseconds until the last request of the turn was answered. */
export async function takeTurn({ load, ask }, turnMs) {
  const started = performance.now();
  load.resume();
  await sleep(turnMs);
  load.pause();
  await ask("drain");
  return performance.now() - started;
}

async function check(lanes) {
  for (const { key, url, ask, workload } of lanes) {
    await checkReplies(key, url, workload);
    await workload.check?.({ key, url, ask });
  }
}

/** All at once, until each has used `seconds` of CPU. V8 would shrink the heap of one that stood idle. */
async function warmUp(lanes, seconds) {
  const before = await Promise.all(lanes.map(({ ask }) => ask("usage")));
  const step = async (lane, index) => {
    const { requests, totals } = await lane.ask("usage");
    const used = (totals.cpuMicros - before[index].totals.cpuMicros) / 1e6;
    const isWarm =
      used >= seconds &&
      (requests >= (lane.workload.warmupRequests ?? 0) || used >= maxWarmups * seconds);
    await takeTurn(lane, isWarm ? 5 : warmupStepMs);
    return isWarm;
  };
  for (let steps = 0; (await Promise.all(lanes.map(step))).includes(false); steps++) {
    if (steps * warmupStepMs > 300_000) throw new Error("The warm-up did not end in five minutes.");
  }
}
