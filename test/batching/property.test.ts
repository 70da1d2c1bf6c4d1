// Jest fails a test during which a rejection goes unhandled.
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { GraphQLScalarType } from "graphql";
import { GraphQLBigInt, GraphQLByte, GraphQLUUID } from "graphql-scalars";
import * as T from "type-graphql";
import { tierNames } from "../relations/tiers";
import { ask, captureWarnings, Decimal, users } from "./users";

const uuid = (n) => `0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6${n}`;
const uuids = {
  forms: (n) => [uuid(n), uuid(n).toUpperCase()],
  numberOf: (it) => Number(it.at(-1)),
};
const big = 2n ** 60n;
const decimal = new GraphQLScalarType({
  name: "Decimal",
  serialize: String,
  parseValue: (it) => new Decimal(it),
});
const decimals = {
  forms: (n) => [n + 0.5, `${n}.5`, `${n}.500`, new Decimal(`${n}.5`)],
  numberOf: (it) => Math.floor(Number(it)),
};

/** For each kind of column: the forms that its nth value can have, and the way back. */
const columns = [
  { type: T.ID, forms: (n) => [n, BigInt(n), String(n)], numberOf: Number },
  {
    type: T.Int,
    forms: (n) => [n, BigInt(n), String(n), `${n}.00`],
    numberOf: Number,
    send: Number,
  },
  { type: T.Float, ...decimals, send: Number },
  { type: decimal, ...decimals },
  { type: T.ID, ...uuids },
  { type: String, ...uuids },
  { type: GraphQLUUID, ...uuids },
  { type: String, forms: (n) => [`1.1${"0".repeat(n)}`], numberOf: (it) => it.length - 3 },
  {
    type: GraphQLBigInt,
    forms: (n) => [big + BigInt(n), String(big + BigInt(n))],
    numberOf: (it) => Number(BigInt(it) - big),
  },
  {
    type: GraphQLByte,
    forms: (n) => [Buffer.from([0, n]), new Uint8Array([9, 0, n]).subarray(1)],
    numberOf: (it) => it[1],
    send: (it) => Buffer.from(it).toJSON(),
  },
  { type: Date, forms: (n) => [new Date(n)], numberOf: Number, send: (it) => it.toJSON() },
  {
    type: String,
    forms: (n) => [`north${n}`, `North${n}`, `NORTH${n}`],
    numberOf: (it) => Number(it.at(-1)),
    compareBy: (it) => it.toLowerCase(),
  },
];

const delay = fc.constantFrom(0, 0, 1, 4);
const scenarios = fc.record({
  column: fc.constantFrom(...columns),
  asked: fc.array(fc.tuple(fc.nat(5), fc.nat(3)), { minLength: 1, maxLength: 8 }),
  table: fc.array(
    fc.record({
      state: fc.constantFrom("there", "there", "there", "missing", "fails", "has a failing field"),
      form: fc.nat(3),
      rank: fc.nat(),
      loads: delay,
      rejects: delay,
    }),
    { minLength: 6, maxLength: 6 },
  ),
  batch: fc.constantFrom(true, "ordered"),
  maxBatchSize: fc.constantFrom(undefined, 1, 2, 3),
  returnsMore: fc.boolean(),
  guard: fc.constantFrom("none", "allows", "allows later", "denies", "denies later"),
  tier: fc.constantFrom(...tierNames),
});

const warnings = captureWarnings();

test("each user of the loader answers as a resolver of one row at a time does", async () => {
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const { column, asked, table, batch, maxBatchSize, returnsMore, guard, tier } = scenario;
    const { type, send, compareBy, numberOf } = column;
    const formOf = (n, form) => column.forms(n).at(form % column.forms(n).length);
    const failAfter = (ms, message) =>
      ms
        ? sleep(ms).then(() => Promise.reject(new Error(message)))
        : Promise.reject(new Error(message));
    const rowOf = (n) => {
      const { state, form, loads, rejects } = table[n];
      if (state === "missing") return null;
      // A list in any order cannot say whose row failed.
      if (state === "fails" && batch === "ordered") return failAfter(loads, `row ${n}`);
      const make = () => ({
        key: formOf(n, form),
        name: state === "there" ? `name ${n}` : failAfter(rejects, `field ${n}`),
      });
      return loads ? sleep(loads).then(make) : make();
    };
    const sizes = [];
    const findAll = (keys) => {
      sizes.push(keys.length);
      const numbers = keys.map((it) => numberOf(it));
      if (batch === "ordered") return numbers.map(rowOf);
      return [...table.keys()]
        .filter((n) => returnsMore || numbers.includes(n))
        .sort((a, b) => table[a].rank - table[b].rank)
        .map(rowOf);
    };
    const isAllowed = guard.startsWith("allows");
    const authChecker = () => (guard.endsWith("later") ? sleep(1, isAllowed) : isAllowed);
    const options = { type, send, tier, authorized: guard !== "none", build: { authChecker } };
    const keys = asked.map(([n, form]) => formOf(n, form));

    const findOne = (key) => rowOf(numberOf(key));
    const expected = await ask("@BatchResolver", keys, findOne, { ...options, batch: false });
    for (const user of users) {
      const actual = await ask(user, keys, findAll, { ...options, batch, maxBatchSize, compareBy });
      expect([user, actual]).toEqual([user, expected]);
    }
    expect(await ask("@ForeignKey", keys, findOne, { ...options, batch: false })).toEqual(expected);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(maxBatchSize ?? Infinity);
  });
  await fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 20261220),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 150),
  });
  await sleep(15);
  expect(warnings.filter((it) => it.includes("ordered batch"))).toEqual([]);
});
