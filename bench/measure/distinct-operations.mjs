import assert from "node:assert/strict";
import { storedEntities } from "../shop/workloads.mjs";
import { connections, post } from "./load.mjs";
import { withProcesses } from "./process.mjs";

const samples = 5;
const [small, large] = [storedEntities(1), storedEntities(60)];

/** Gives each peer's memory at each fifth of the way: its peak, and its heap after a collection. */
export async function measureDistinctOperations({ operations }) {
  // Nothing is timed, so both run at once.
  const [subgraft, recipe] = await Promise.all(
    ["subgraft", "recipe"].map((peer) => memoryOf(peer, operations)),
  );
  return { subgraft, recipe };
}

function memoryOf(peer, operations) {
  return withProcesses([peer], async ([{ ask }]) => {
    const url = await ask("start");
    const points = [];
    let sent = 0;
    for (let sample = 1; sample <= samples; sample++) {
      const end = Math.round((operations * sample) / samples);
      const sender = async () => {
        while (sent < end) await send(url, sent++);
      };
      await Promise.all(Array.from({ length: connections }, sender));
      points.push({ operations: sent, ...(await ask("retained")) });
      console.error(
        `${sent} distinct operations, ${peer}: ${points.at(-1).heapMb.toFixed(1)} MB of heap`,
      );
    }
    return points;
  });
}

/** Every tenth operation comes often enough, and with enough entities, to be compiled. */
async function send(url, index) {
  const [{ body, data }, times] = index % 10 === 0 ? [large, 4] : [small, 1];
  const query = body.query.replace("label", `label${index}: label`);
  for (let time = 0; time < times; time++) {
    const reply = await post(url, { body: { ...body, query } });
    assert.equal(reply.data?._entities[0][`label${index}`], data._entities[0].label);
  }
}
