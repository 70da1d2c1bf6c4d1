import { defaultPeersOf } from "../peers.mjs";
import { storedEntities, workloads } from "../shop/workloads.mjs";
import { race } from "./race.mjs";

export function entrantsOf(workload, settings) {
  const entrant = (peer) => ({ key: peer, server: peer, workload });
  return (settings.peers ?? defaultPeersOf(workload)).map(entrant);
}

/** Gives `{ [workload]: { [peer]: figures } }`. */
export async function measureThroughput(settings) {
  const results = {};
  for (const name of settings.workloads) {
    results[name] = await race(entrantsOf(workloads[name], settings), settings);
  }
  return results;
}

/** Gives `{ [peer]: { 1000, 10000 } }`. The floor shows how much of the growth is Node's own. */
export async function measureScaling(settings) {
  const servers = ["subgraft", "floor"];
  const entrants = servers.flatMap((server) =>
    [1000, 10_000].map((count) => ({
      key: `${server} ${count}`,
      server,
      workload: storedEntities(count),
    })),
  );
  const figures = await race(entrants, settings);
  return Object.fromEntries(
    servers.map((server) => [
      server,
      { 1000: figures[`${server} 1000`], 10_000: figures[`${server} 10000`] },
    ]),
  );
}
