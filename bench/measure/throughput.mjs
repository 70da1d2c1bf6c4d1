import { defaultPeersOf, peers } from "../peers.mjs";
import { workloads } from "../shop/workloads.mjs";

/** Gives `{ [workload]: { [peer]: figures } }`. */
export async function measureThroughput(settings, race) {
  const results = {};
  for (const name of settings.workloads.filter((each) => each in workloads)) {
    const workload = workloads[name];
    const chosen = settings.peers ?? defaultPeersOf(workload, settings);
    const entrants = chosen
      .filter((peer) => peer in peers)
      .map((peer) => ({ key: peer, server: peer, workload }));
    if (entrants.length > 0) results[name] = await race(entrants, settings);
  }
  return results;
}
