import assert from "node:assert/strict";
import { token } from "../shop/data.mjs";
import { features } from "../shop/features.mjs";
import { storedEntities } from "../shop/workloads.mjs";
import { post, send } from "./load.mjs";
import { race } from "./race.mjs";

const anonymous = storedEntities(100);
const signedIn = { ...anonymous, headers: { authorization: token } };

export const featureEntrants = Object.keys(features).map((feature) => ({
  key: feature,
  server: "subgraft",
  options: { feature },
  workload: { ...signedIn, check: checkSigns },
}));

/** Gives `{ [feature]: figures }`. */
export const measureFeatures = (settings) => race(featureEntrants, settings);

async function checkSigns({ key, url, ask }) {
  const before = await ask("calls");
  const { headers } = await send(url, signedIn);
  const calls = (await ask("calls")) - before;
  const { errors } = await post(url, anonymous);
  const signs = {
    cacheControl: headers["cache-control"],
    refusal: errors?.[0].extensions.code,
    calls,
  };
  const expected = features[key].signs;
  const message = `With "${key}" on, expected ${JSON.stringify(expected)}, not ${JSON.stringify(signs)}.`;
  assert.deepEqual(signs, expected, message);
}
