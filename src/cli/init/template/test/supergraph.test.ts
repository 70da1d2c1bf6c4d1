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

test("the catalog is sorted, filtered and counted", async () => {
  const result = await testSubgraph(products).execute(`{
    cheapest: catalog(first: 1, orderBy: CHEAPEST) { totalCount nodes { name } }
    shears: catalog(filter: { name: { icontains: "SHEARS" } }) { nodes { id } }
  }`);

  assert.deepEqual(result.data, {
    cheapest: { totalCount: 2, nodes: [{ name: "Grafting knife" }] },
    shears: { nodes: [{ id: "1" }] },
  });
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
