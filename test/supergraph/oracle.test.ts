// One schema with data is spread at random over subgraphs, and the gateway's answers are compared
// with those of graphql-js on the whole. For a long run: PROPERTY_RUNS=200 PROPERTY_SEED=1000.
import { readdirSync, readFileSync } from "node:fs";
import { Dice } from "../execution/dice";
import { parseCase, printCase } from "./oracle/cases";
import { compare, randomSupergraph, serveBothWays } from "./oracle/compare";
import { randomOperation, variableValues } from "./oracle/operations";

const isLong = process.env.PROPERTY_RUNS !== undefined;
const first = Number(process.env.PROPERTY_SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.PROPERTY_RUNS ?? 8) }, (_, n) => first + n);
const operationsEach = isLong ? 100 : 30;

const inFetches = {
  "an @interfaceObject or entity interface": /"__typename":"Good"/,
  "a compound key": /"region":/,
  "an aliased key": /\b[axy]\d*: (id|sku|code)\b/,
  "a required field with arguments": /\w__\d+: \w+\(n:/,
  "a context value": /"context1":/,
  "a failing resolver": / failed"/,
  "a mutation": /"query":"mutation/,
};
const inSchemas = {
  "@requires on a stub": /type \w+[\w &]*( @key\([^)]*resolvable: false\))+ {[^}]*@requires/,
  "an @interfaceObject stub": /@interfaceObject @key\([^)]*resolvable: false/,
  "a shared field with @requires": /@shareable @requires/,
  "a union that lacks a member": /union Thing = \w+( \| \w+)?\n/,
  "@provides on an interface's field": /@provides\(fields: "atLink/,
  "@provides on a member": /@provides\(fields: "\.\.\. on/,
};
const met = new Set();
const counts = { operations: 0, undecided: 0 };

function note(features, text) {
  for (const [name, pattern] of Object.entries<RegExp>(features))
    if (pattern.test(text)) met.add(name);
}

/** A failure shows the case as a file for oracle/regressions/. */
async function check(supergraph, operation) {
  const { difference, expected, actual, isUndecided } = await compare(supergraph, operation);
  const wrong = difference ?? supergraph.logged[0];
  if (wrong) {
    const answers = JSON.stringify({ expected, actual }, null, 1);
    const { seed, isLabelOn, query } = operation;
    throw new Error(
      `Wrong: ${wrong}, with the data "${seed}" and the label ${isLabelOn ? "on" : "off"}.\n` +
        `${printCase(supergraph.sources, query)}\n${answers}`,
    );
  }
  counts.operations++;
  if (isUndecided) counts.undecided++;
  return actual;
}

test.each(seeds)(
  "supergraph %i answers as one schema does",
  async (seed) => {
    const supergraph = await randomSupergraph(seed);
    const dice = new Dice(`ops ${seed}`);
    for (const { sdl } of supergraph.sources) note(inSchemas, sdl);
    for (let count = 0; count < operationsEach; count++) {
      const data = { seed: `${seed} ${count}`, isLabelOn: dice.chance(50) };
      const { fetches } = await check(supergraph, {
        ...data,
        ...randomOperation(supergraph.whole, dice),
      });
      note(inFetches, JSON.stringify(fetches));
    }
    await supergraph.graph.stop();
  },
  300_000,
);

test("those operations reach the hard features, and nearly all have one right answer", () => {
  expect([...met].sort()).toEqual(Object.keys({ ...inFetches, ...inSchemas }).sort());
  expect(counts.undecided).toBeLessThan(counts.operations / 25);
  if (isLong) console.log(counts);
});

const regressions = `${__dirname}/oracle/regressions`;

test.each(readdirSync(regressions))("%s", async (file) => {
  const { sources, query } = parseCase(readFileSync(`${regressions}/${file}`, "utf8"));
  const supergraph = await serveBothWays(sources);
  for (let count = 0; count < 20; count++) {
    const data = { seed: String(count), isLabelOn: count % 2 === 0 };
    await check(supergraph, { ...data, query, variables: variableValues });
  }
  await supergraph.graph.stop();
});
