import { median, medians } from "./median.mjs";
import { withProcesses } from "./process.mjs";

/** Gives milliseconds: `{ [peer]: { 200, 2000 } }`, and subgraft's early and late rebuilds. */
export async function measureBuild({ rounds }) {
  const timesOf = async (peer, isLinked) => ({
    200: await firstBuild(peer, { entities: 200, isLinked }),
    2000: await firstBuild(peer, { entities: 2000, isLinked }),
  });
  const medianTimes = async (isLinked) => {
    const runs = [];
    while (runs.length < rounds) runs.push(await timesOf("subgraft", isLinked));
    return medians(runs);
  };
  return {
    subgraft: await medianTimes(false),
    linked: await medianTimes(true),
    // Once is enough: it is slow, and further behind than noise could explain.
    recipe: await timesOf("recipe"),
    rebuilds: await withProcesses(["subgraft"], rebuild),
  };
}

async function firstBuild(peer, schema) {
  const milliseconds = await withProcesses([peer], ([{ ask }]) => ask("build", schema));
  console.error(`Building ${schema.entities} entities, ${peer}: ${Math.round(milliseconds)} ms`);
  return milliseconds;
}

async function rebuild([{ ask }]) {
  const times = [];
  while (times.length < 50) times.push(await ask("build", { entities: 20 }));
  // The first ten are slow because the code is cold, and would hide a slowdown.
  return { early: median(times.slice(10, 20)), late: median(times.slice(40)) };
}
