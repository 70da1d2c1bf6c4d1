import fc from "fast-check";
import { testSupergraph } from "subgraft/testing";
import { federated } from "./shop";

/** `tax` and its neighbours need a further fetch for what they require, and `total` needs `tax`. */
function ordersWith(payerType) {
  return testSupergraph([
    federated(
      "orders",
      `type Query { orders: [Order!]! }
       type Order @key(fields: "id") {
         id: ID! tax: Float @external total: Float @requires(fields: "tax") }
       type Buyer @key(fields: "id") { id: ID! name: String rate: Float }
       type Payer @key(fields: "id") { id: ID! name: String }`,
      { Order: ({ tax }) => ({ total: 100 + tax }), Buyer: ({ id }) => ({ rate: id * 1.5 }) },
    ),
    federated(
      "taxes",
      `type Order @key(fields: "id") {
         id: ID! buyer: Buyer
         tax: Float @requires(fields: "buyer { rate }")
         cheap: Boolean @requires(fields: "buyer { rate }")
         payers: [${payerType}] @requires(fields: "buyer { rate }") }
       type Buyer @key(fields: "id") { id: ID! rate: Float @external }
       type Payer @key(fields: "id") { id: ID! }`,
      {
        Order: ({ id, buyer: { rate } = {} }) => ({
          buyer: { id },
          tax: rate,
          cheap: rate < 2,
          payers: [{ id: String(rate * 2) }],
        }),
      },
    ),
  ]);
}

const expectedBySelection = {
  id: (n) => ({ id: String(n) }),
  tax: (n) => ({ tax: n * 1.5 }),
  "t: tax": (n) => ({ t: n * 1.5 }),
  total: (n) => ({ total: 100 + n * 1.5 }),
  cheap: (n) => ({ cheap: n === 1 }),
  "buyer { name }": () => ({ buyer: { name: "Buyer.name" } }),
  "payers { id name }": (n) => ({ payers: [{ id: String(n * 3), name: "Payer.name" }] }),
};

test("fields with nested and chained @requires are right in any company and order", async () => {
  const graph = await ordersWith("Payer");
  const selections = fc.shuffledSubarray(Object.keys(expectedBySelection), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(selections, async (chosen) => {
      const order = (n) => Object.assign({}, ...chosen.map((one) => expectedBySelection[one](n)));
      expect(await graph.execute(`{ orders { ${chosen.join(" ")} } }`)).toEqual({
        data: { orders: [order(1), order(2)] },
      });
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("a @requires field may return the entity which it requires a field of", async () => {
  const graph = await ordersWith("Buyer");
  expect((await graph.execute("{ orders { tax payers { rate } } }")).data.orders).toEqual([
    { tax: 1.5, payers: [{ rate: 4.5 }] },
    { tax: 3, payers: [{ rate: 9 }] },
  ]);
});
