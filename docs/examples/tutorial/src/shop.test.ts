import assert from "node:assert/strict";
import { test } from "node:test";
import { testSupergraph } from "subgraft/testing";
import products from "./products/subgraph.js";
import reviews from "./reviews/subgraph.js";

test("a review leads to its product", async (t) => {
  const graph = await testSupergraph([products, reviews]);
  t.after(() => graph.stop());

  const result = await graph.execute(
    "{ reviews(first: 1, orderBy: BEST) { nodes { product { name } } } }",
  );

  assert.deepEqual(result, {
    data: { reviews: { nodes: [{ product: { name: "Pruning shears" } }] } },
  });
});
