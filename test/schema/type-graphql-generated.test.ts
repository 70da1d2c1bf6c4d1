// Generated programs, built by type-graphql and by subgraft, must print and answer the same.
// PROPERTY_RUNS=2000 makes a long run, and PROPERTY_SEED=n with PROPERTY_RUNS=1 repeats one program.
import {
  execute,
  isInterfaceType,
  isObjectType,
  lexicographicSortSchema,
  parse,
  printType,
  validateSchema,
} from "graphql";
import { buildSchema, getMetadataStorage } from "type-graphql";
import { compilingExecutor } from "../../src/execution/executor";
import { defaultCompilerLimits } from "../../src/execution/limits";
import { Dice } from "../execution/dice";
import { build } from "../support/subgraphs";
import { operationsOf } from "./parity/operations";
import { Program } from "./parity/programs";

const usualRuns = 100;
const runs = Number(process.env.PROPERTY_RUNS ?? usualRuns);
const firstSeed = Number(process.env.PROPERTY_SEED ?? 0);

/** Each build gets classes of its own, since type-graphql's changes what its decorators recorded. */
function declare(seed) {
  getMetadataStorage().clear();
  return new Program(seed);
}

function describeTypes(schema) {
  const extensionsOf = (type, { name, extensions }) =>
    Object.entries(extensions)
      .filter(([key, value]) => value !== undefined && key !== "subgraftGuards")
      .map(([key, value]) => `${type}.${name}: ${key} = ${value}`)
      .sort();
  return Object.values(lexicographicSortSchema(schema).getTypeMap())
    .filter(({ name }) => !/^(_|link__|federation__)/.test(name))
    .flatMap((type) => [
      ...printType(type)
        .split("\n")
        .filter((line) => line !== "" && !line.includes("_service")),
      // Listed: type-graphql loses the extensions of inherited input fields.
      ...[
        type,
        ...Object.values(isObjectType(type) || isInterfaceType(type) ? type.getFields() : {}),
      ].flatMap((it) => extensionsOf(type, it)),
    ]);
}

function tiersOf(schema) {
  const compiled = (objectsBeforeCode) =>
    compilingExecutor(schema, { ...defaultCompilerLimits, runsBeforePlan: 0, objectsBeforeCode });
  return {
    "graphql-js": (request) => execute({ ...request, schema }),
    interpreted: compiled(Infinity),
    generated: compiled(0),
  };
}

/** One line for each value. Which errors are met under a null that spread is a matter of timing. */
function linesOf({ data, errors = [] }) {
  const messages = new Map(errors.map(({ path, message }) => [path?.join("."), message]));
  const lines = (value, path) =>
    typeof value === "object" && value !== null
      ? Object.entries(value).flatMap(([key, inner]) => lines(inner, [...path, key]))
      : [`${path.join(".")} = ${value} ${messages.get(path.join(".")) ?? ""}`];
  return lines(data, []);
}

function assertSame(ours, theirs, what) {
  if (ours.join("\n") === theirs.join("\n")) return;
  const index = theirs.findIndex((line, at) => line !== ours[at]);
  const around = (lines) => lines.slice(Math.max(0, index - 1), index + 2).join("\n    ");
  throw new Error(
    `${what}\n  type-graphql:\n    ${around(theirs)}\n  subgraft:\n    ${around(ours)}`,
  );
}

async function compare(seed, tally) {
  const ours = await build(declare(seed).options).catch((error) => error);
  const { options, features } = declare(seed);
  const theirs = await buildSchema({ ...options, skipCheck: true });
  if (validateSchema(theirs).length > 0) return;
  if (ours instanceof Error) throw ours;
  assertSame(describeTypes(ours.schema), describeTypes(theirs), "the schema");

  const dice = new Dice(`operations ${seed}`);
  const tiers = Object.entries(tiersOf(ours.schema));
  for (const document of operationsOf(theirs, dice).map((text) => parse(text))) {
    for (const role of [undefined, dice.pick(["a", "b"])]) {
      const request = { document, contextValue: { role } };
      const expected = linesOf(await execute({ ...request, schema: theirs }));
      for (const [tier, run] of tiers) assertSame(linesOf(await run(request)), expected, tier);
      tally.values += expected.length;
    }
  }
  tally.compared++;
  for (const feature of features) tally.features.add(feature);
}

test(
  `${runs} programs print and answer as in type-graphql, on every tier`,
  async () => {
    const tally = { compared: 0, values: 0, features: new Set() };
    const differences = [];
    for (let seed = firstSeed; seed < firstSeed + runs; seed++)
      await compare(seed, tally).catch(({ message }) =>
        differences.push(`Seed ${seed}: ${message}`),
      );
    if (process.env.PROPERTY_RUNS)
      console.log({ ...tally, features: tally.features.size, differences: differences.length });
    expect(differences.slice(0, 10).join("\n\n")).toBe("");
    if (runs < usualRuns) return;
    // The rest are not valid GraphQL as type-graphql builds them.
    expect(tally.compared).toBeGreaterThan(runs * 0.6);
    expect(tally.features.size).toBeGreaterThanOrEqual(50);
  },
  60_000 + runs * 500,
);
