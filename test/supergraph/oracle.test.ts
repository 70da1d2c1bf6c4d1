// One schema with data is spread at random over subgraphs, and the gateway's answers are compared
// with those of graphql-js on the whole. For a long run: PROPERTY_RUNS=200 PROPERTY_SEED=1000.
import { Dice } from "../execution/dice";
import { compare, randomSupergraph } from "./oracle/compare";
import { randomOperation } from "./oracle/operations";

const isLong = process.env.PROPERTY_RUNS !== undefined;
const first = Number(process.env.PROPERTY_SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 5) }, (_, n) => first + n);
const operationsEach = isLong ? 100 : 30;

const features = {
  "an @interfaceObject or entity interface": /"__typename":"Good"/,
  "a compound key": /"region":/,
  "a required field with arguments": /\w__\d+: \w+\(n:/,
  "a context value": /"context1":/,
  "a failing resolver": / failed"/,
  "a mutation": /"query":"mutation/,
};
const met = new Set();

test.each(seeds)("supergraph %i answers as one schema does", async (seed) => {
  const supergraph = await randomSupergraph(seed);
  const dice = new Dice(`ops ${seed}`);
  for (let count = 0; count < operationsEach; count++) {
    supergraph.world.isLabelOn = dice.chance(50);
    const operation = randomOperation(supergraph.whole, dice);
    const { difference, expected, actual } = await compare(supergraph, operation);
    expect(difference && { difference, ...operation, expected, actual }).toBeUndefined();
    const fetched = JSON.stringify(actual.fetches);
    for (const [name, pattern] of Object.entries(features))
      if (pattern.test(fetched)) met.add(name);
  }
  expect(supergraph.logged).toEqual([]);
  await supergraph.graph.stop();
});

test.each([
  [
    "an @interfaceObject is not asked for another implementation's @requires field",
    { seed: 1025, isLabelOn: false },
    `{ goods { ... on Toy { goodneeds0 goodlink0 { id title: text0 } }
       ... on Book { goodtext1 } goodneeds0 goodtext0 } }`,
  ],
  [
    "a query is answered although the planner throws on one of its plans",
    { seed: 2101, isLabelOn: true },
    "{ goods { ... on Toy { link0 { needs0 } } } }",
  ],
])("%s", async (_title, { seed, isLabelOn }, query) => {
  const supergraph = await randomSupergraph(seed);
  supergraph.world.isLabelOn = isLabelOn;
  expect((await compare(supergraph, { query, variables: {} })).difference).toBeUndefined();
});

test("a deep query on interfaces with many ways to each field is planned in time", async () => {
  const supergraph = await randomSupergraph(1161);
  const dice = new Dice("ops 1161");
  const operations = Array.from({ length: 78 }, () => {
    supergraph.world.isLabelOn = dice.chance(50);
    return randomOperation(supergraph.whole, dice);
  });
  expect((await compare(supergraph, operations.at(-1))).difference).toBeUndefined();
});

test("those operations reach the hard features", () => {
  expect([...met].sort()).toEqual(Object.keys(features).sort());
});
