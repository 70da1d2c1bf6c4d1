import assert from "node:assert/strict";
import { token } from "../shop/data.mjs";
import { features, middlewares } from "../shop/features.mjs";
import { workloads } from "../shop/workloads.mjs";
import { post, send } from "./load.mjs";

/** Each gives `{ [feature]: figures }`. */
export const measureFeatures = measureOn(workloads["entities-100"], features);
export const measureMiddleware = measureOn(workloads.batched, middlewares);

function measureOn(anonymous, list) {
  const signedIn = { ...anonymous, headers: { authorization: token } };

  async function check({ key, url, ask }) {
    const before = await ask("calls");
    const { headers } = await send(url, signedIn);
    const calls = (await ask("calls")) - before;
    const { errors } = await post(url, anonymous);
    const refusal = errors?.[0].extensions.code;
    const signs = { cacheControl: headers["cache-control"], refusal, calls };
    const expected = list[key].signs;
    const message = `With "${key}" on, expected ${JSON.stringify(expected)}, not ${JSON.stringify(signs)}.`;
    assert.deepEqual(signs, expected, message);
  }

  const workload = { ...signedIn, check };
  const entrant = (key) => ({ key, server: "subgraft", options: { feature: key }, workload });
  return (settings, race) => race(Object.keys(list).map(entrant), { ...settings, latency: false });
}
