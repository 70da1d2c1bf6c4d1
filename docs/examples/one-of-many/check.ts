import assert from "node:assert/strict";
import { testSupergraph } from "subgraft/testing";
import mocks from "./accounts.mock";
import reviews from "./reviews";

export async function checkAuthors(supergraph: string) {
  const graph = await testSupergraph([reviews, { name: "accounts", mocks }], { supergraph });
  assert.deepEqual(await graph.execute("{ reviews { author { name } } }"), {
    data: { reviews: [{ author: { name: "User 7" } }] },
  });
}
