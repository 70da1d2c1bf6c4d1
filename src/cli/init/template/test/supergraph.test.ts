import assert from "node:assert/strict";
import { test } from "node:test";
import { testSubgraph, testSupergraph } from "subgraft/testing";
import products from "../src/products/subgraph.js";
import reviews from "../src/reviews/subgraph.js";

test("products resolves references, and an unknown one is null", async () => {
  const references = [
    { __typename: "Product", id: "2" },
    { __typename: "Product", id: "unknown" },
  ];
  const result = await testSubgraph(products).resolve(references, "name");

  assert.deepEqual(result, { data: [{ name: "Grafting knife" }, null] });
});

test("a query joins products and reviews", async (t) => {
  const graph = await testSupergraph([products, reviews]);
  t.after(() => graph.stop());

  const result = await graph.execute(`{ product(id: "1") { name reviews { rating } } }`);

  assert.deepEqual(result, {
    data: { product: { name: "Pruning shears", reviews: [{ rating: 5 }, { rating: 4 }] } },
  });
  assert.deepEqual(
    result.fetches.map((fetch) => fetch.subgraph),
    ["products", "reviews"],
  );
});
