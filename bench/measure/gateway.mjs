import assert from "node:assert/strict";
import { otherGateways } from "../peers.mjs";
import { acrossSubgraphs } from "../shop/workloads.mjs";
import { connections, post } from "./load.mjs";
import { withProcesses } from "./process.mjs";

/** Gives `{ [gateway]: figures }`. */
export function measureGateway(settings, race) {
  return withGatewayEntrants((entrants) => race(entrants, settings));
}

/** Keeps the subgraphs running, in a process that is not measured, for as long as `work` takes. */
export function withGatewayEntrants(work) {
  return withProcesses(["three-subgraphs"], async ([subgraphs]) => {
    const options = { supergraph: await subgraphs.ask("start") };
    const workload = {
      ...acrossSubgraphs,
      // V8 optimises by the count of calls, so equal time would leave the slower gateways colder.
      warmupRequests: 5000,
      check: (gateway) => checkFetches(gateway, subgraphs),
    };
    const entrant = (key, server = key) => ({ key, server, options, workload });
    const ours = entrant("subgraft", "subgraft-gateway");
    const others = Object.keys(otherGateways).map((key) => entrant(key));
    return work([ours, ...others]);
  });
}

/** The load repeats one request, so a gateway that cached or shared fetches would do less work. */
async function checkFetches({ key, url }, subgraphs) {
  const before = await subgraphs.ask("usage");
  await Promise.all(Array.from({ length: connections }, () => post(url, acrossSubgraphs)));
  const fetches = (await subgraphs.ask("usage")).requests - before.requests;
  assert(
    fetches >= 3 * connections,
    `${key} made only ${fetches} fetches for ${connections} requests to three subgraphs.`,
  );
}
