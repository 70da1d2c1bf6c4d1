// Jest fails a test during which a rejection goes unhandled.
import { setTimeout as sleep } from "node:timers/promises";
import { GraphQLScalarType } from "graphql";
import * as S from "subgraft";
import { testSubgraph } from "subgraft/testing";
import * as T from "type-graphql";
import { plainDigits } from "../../src/batching/keys";
import { runOn, tierNames } from "../relations/tiers";
import { build, codesOf, entities } from "../support/subgraphs";
import { ask, captureWarnings, Decimal, users } from "./users";

const warnings = captureWarnings();
const failing = (ms = 2) => sleep(ms).then(() => Promise.reject(new Error("down")));
const rowsOf = (...keys) => keys.map((key) => ({ key, name: `of ${key}` }));

test.each(tierNames)(
  "a foreign key's early row may fail while another loads, on %s",
  async (tier) => {
    const find = (key) => sleep(key === "1" ? 1 : 40).then(() => ({ key, name: failing(5) }));
    expect(await ask("@ForeignKey", [1, 2], find, { batch: false, tier })).toEqual([
      "down",
      "down",
    ]);
  },
);

test("the rows of one type may fail while another type loads", async () => {
  const type = (name, ms) =>
    S.describeObject(name)
      .key("id")
      .field("id", { type: () => T.ID })
      .field("name", { type: () => String, nullable: true })
      .resolveReference(() => sleep(ms).then(() => [{ id: 1, name: failing() }]), { batch: true });
  const { errors } = await entities(
    await build({ types: [type("A", 1), type("B", 30)] }),
    ["A", "B"].map((__typename) => ({ __typename, id: 1 })),
    "... on A { name } ... on B { name }",
  );
  expect(errors.map(({ message }) => message)).toEqual(["down", "down"]);
});

describe.each(users)("through %s", (user) => {
  afterEach(() => sleep(10));
  const bad = (key) => ({ key, name: failing() });
  const twice = (pattern) => [expect.stringMatching(pattern), expect.stringMatching(pattern)];

  test.each([
    ["rows among promises", true, () => [bad(1), sleep(20, rowsOf(2)[0])], ["down", "of 2"]],
    ["a row that nobody asked for", true, () => [bad(9), ...rowsOf(1)], ["of 1", null]],
    ["two rows for a key", true, () => [bad(1), bad(1)], [expect.stringMatching(/two rows/), null]],
    ["too few results", "ordered", () => [failing()], twice(/returned 1 \w+ for 2/)],
    ["something else than a list", true, () => ({ rows: [bad(1)] }), twice(/must return a list/)],
  ])("the promises in %s are handled", async (_, batch, find, expected) => {
    expect(await ask(user, [1, 2], find, { batch })).toEqual(expected);
  });

  test("a UUID is found in either case, in a store that ignores case or does not", async () => {
    const lower = "0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6d";
    const both = [lower.toUpperCase(), lower];
    const insensitive = (keys) => rowsOf(...keys.map((it) => it.toLowerCase()));
    expect(await ask(user, both, insensitive)).toEqual([`of ${lower}`, `of ${lower}`]);
    expect(await ask(user, both, (keys) => rowsOf(...keys))).toEqual(both.map((it) => `of ${it}`));
    expect(warnings).toEqual([]);
  });

  test.each([
    ["North", "north"],
    ["xy", "xy   "],
    ["Zoë", "Zoe"],
    ["007", 7],
    ["1.10", "1.1"],
    ["0b0f5e1c6f554b7e9d0a3c1f2a4b5c6d", "0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6d"],
  ])("%j does not get the row of %j, and the log says so once", async (key, stored) => {
    const keys = [key, "other", key];
    expect(await ask(user, keys, () => rowsOf(stored))).toEqual([null, null, null]);
    expect(warnings).toEqual([expect.stringContaining("compareBy")]);
    expect(warnings[0]).not.toContain(key);
  });

  test("compareBy decides which keys are duplicates, and which rows are theirs", async () => {
    const compareBy = jest.fn((value) => value.toLowerCase());
    const find = jest.fn(() => rowsOf("north"));
    expect(await ask(user, ["North", "NORTH", "south"], find, { compareBy })).toEqual([
      "of north",
      "of north",
      null,
    ]);
    expect([find.mock.calls, warnings]).toEqual([[[["North", "south"]]], []]);
    expect(compareBy).toHaveBeenCalledWith("north", "key");
  });

  test("a compareBy that returns nothing is an error, and does not make all keys equal", async () => {
    const results = await ask(user, ["a", "b"], () => rowsOf("a"), { compareBy: () => undefined });
    expect(results).toEqual(twice(/compareBy .* returned undefined/));
  });

  test("a call that fails does not fail the others of its batch", async () => {
    const find = (keys) => (keys.includes("c") ? failing() : rowsOf(...keys));
    const results = await ask(user, [..."abacde"], find, { maxBatchSize: 2 });
    expect(results).toEqual(["of a", "of b", "of a", "down", "down", "of e"]);
  });

  test("a Decimal is its number, under a key of any type", async () => {
    const rows = [{ key: new Decimal("1e-7"), name: "small" }];
    expect(await ask(user, ["0.00000010"], () => rows, { type: String })).toEqual(["small"]);
  });

  test("one number among texts does not make them numbers", async () => {
    const keys = [7, "1.1", "1.10"];
    expect(await ask(user, keys, () => rowsOf(...keys))).toEqual(["of 7", "of 1.1", "of 1.10"]);
  });

  test("the search for promises does not read the whole store that a row points to", async () => {
    let reads = 0;
    const store = Array.from(
      { length: 50_000 },
      () => new Proxy({}, { ownKeys: () => (reads++, []) }),
    );
    expect(await ask(user, [1], () => [{ key: 9, store }])).toEqual([null]);
    expect(reads).toBeLessThan(6000);
  });

  test.each([true, "ordered"])(
    "a list with holes and promises is answered, with batch: %s",
    async (batch) => {
      const find = () => Object.assign(new Array(3), { 1: Promise.resolve(rowsOf(2)[0]) });
      expect(await ask(user, [1, 2, 3], find, { batch })).toEqual([null, "of 2", null]);
    },
  );

  test("no call has too many keys or two spellings of a UUID, and each key is in one", async () => {
    const lower = [..."abc"].map((it) => `0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6${it}`);
    const keys = lower.flatMap((it) => [it, it.toUpperCase(), it]);
    const find = jest.fn((all) => rowsOf(...all));
    expect(await ask(user, keys, find, { maxBatchSize: 2 })).toEqual(keys.map((it) => `of ${it}`));
    const calls = find.mock.calls.map(([all]) => all);
    expect(calls.map((all) => all.length).sort()).toEqual([1, 1, 2, 2]);
    expect(calls.flat().sort()).toEqual([...new Set(keys)].sort());
  });

  test("a query builder among the rows runs once", async () => {
    const then = jest.fn((resolve) => resolve(rowsOf(1)[0]));
    for (const batch of [true, "ordered"])
      expect(await ask(user, [1, 2], () => [{ then }, null], { batch })).toEqual(["of 1", null]);
    expect(then).toHaveBeenCalledTimes(2);
  });
});

test.each(users.slice(0, 2))("rows that middleware holds may fail, through %s", async (user) => {
  const middleware = [async (_, next) => sleep(20, await next())];
  const options = { batch: "ordered", middleware };
  expect(await ask(user, [1, 2], () => [failing(), { name: failing() }], options)).toEqual([
    "down",
    "down",
  ]);
});

test("a Map's keys are compared as the field's scalar says, and a quantity is no number", async () => {
  const byMap =
    (...entries) =>
    () =>
      new Map(entries.map((key) => [key, { name: "found" }]));
  expect(
    await ask("@BatchResolver", [true], byMap(1), { type: Boolean, batch: "ordered" }),
  ).toEqual(["found"]);
  const weights = ["kg", "lb"].map((unit) => ({ unit, toNumber: () => 5, toString: () => "5" }));
  const named = (all) => all.map(({ unit }) => ({ name: unit }));
  expect(await ask("@BatchResolver", weights, named, { batch: "ordered" })).toEqual(["kg", "lb"]);
});

describe("an ordered batch", () => {
  async function askOrdered(find) {
    @T.ObjectType()
    @S.Key("id")
    class User {
      @T.Field(() => T.ID) id;
      @S.ReferenceResolver({ batch: "ordered" })
      static find(@S.Reference("id") ids, @S.Reference() references) {
        return find(ids, references);
      }
    }
    const all = [..."baz"].map((id) => ({ __typename: "User", id }));
    const { rows, errors } = await entities(
      await build({ types: [User] }),
      all,
      "... on User { id }",
    );
    return [rows.map((row) => row?.id ?? null), errors[0]?.message];
  }
  const load = (id) => (id === "z" ? null : { id });

  test.each([
    (ids) => ids.sort().map(load),
    (ids) => ids.sort().map((id) => load(id) && { name: failing() }),
    (_, all) => all.sort((a, b) => a.id.localeCompare(b.id)).map(({ id }) => load(id)),
  ])("that sorts its references in place is an error (%#)", async (find) => {
    expect(await askOrdered(find)).toEqual([
      [null, null, null],
      expect.stringMatching(/reordered/),
    ]);
    await sleep(10);
  });

  test("that sorts a copy is an error, although a row is missing", async () => {
    const [, error] = await askOrdered((ids) => ids.toSorted().map(load));
    expect(error).toMatch(/has the key "id" of another reference/);
  });

  test("may sort them, if its rows show that they are in the right order", async () => {
    const find = (ids) => [ids.map(load), ids.sort()][0];
    expect(await askOrdered(find)).toEqual([["b", "a", null], undefined]);
  });

  test("is reported if a row has another reference's key", async () => {
    await askOrdered(() => [load("a"), null, null]);
    expect(warnings).toEqual([expect.stringMatching(/of another reference/)]);
  });
});

test("a hole in a row guard's list does not let its row pass", async () => {
  const Note = S.describeObject("Note")
    .key("id")
    .field("id", { type: () => T.ID })
    .rowGuard(() => Object.assign(new Array(2), { 0: true }))
    .resolveReference((it) => it);
  const all = ["a", "b"].map((id) => ({ __typename: "Note", id }));
  const { rows, errors } = await entities(
    await build({ types: [Note] }),
    all,
    "... on Note { id }",
  );
  expect(rows).toEqual([{ id: "a" }, null]);
  expect(errors[0].message).toMatch(/true or false for each row, but gave undefined/);
});

test("a server's logger gets the warning, once", async () => {
  const Region = S.describeObject("Region")
    .key("id")
    .field("id", { type: () => T.ID })
    .resolveReference(() => [{ id: "north" }], { batch: true });
  const logger = { debug() {}, info() {}, warn: jest.fn(), error() {} };
  const subgraph = await testSubgraph(await build({ types: [Region] }), { logger });
  for (let times = 0; times < 2; times++)
    await subgraph.execute(
      '{ _entities(representations: [{ __typename: "Region", id: "North" }]) { __typename } }',
    );
  expect([logger.warn.mock.calls, warnings]).toEqual([
    [[expect.stringContaining("compareBy")]],
    [],
  ]);
});

test("the options of a batch are checked", async () => {
  expect(() => S.ReferenceResolver({ batch: true, maxBatchSize: 0 })).toThrow(/above 0/);
  expect(() => S.BatchResolver(() => String, { compareBy: "case" as never })).toThrow(/function/);
  const User = S.describeObject("User")
    .key("id")
    .field("id", { type: () => T.ID })
    .resolveReference(() => null, { maxBatchSize: 5 } as never);
  expect(await codesOf({ types: [User] })).toEqual(["REFERENCE_RESOLVER_INVALID"]);
});

test("two aliases of a guarded batch field do not read their list for each parent", async () => {
  let reads = 0;
  const parseValue = (tag) => ({
    get tag() {
      reads++;
      return tag;
    },
  });
  const Tag = new GraphQLScalarType({ name: "Tag", parseValue });
  const resolve = jest.fn((ids) => ids);
  const Item = S.describeObject("Item").batchField("it", {
    type: () => T.Int,
    args: { tags: { type: () => [Tag] } },
    roots: "id",
    authorized: true,
    resolve,
  });
  const numbers = [...Array(400).keys()];
  const items = { type: () => [Item], resolve: () => numbers.map((id) => ({ id })) };
  const subgraph = await build({
    types: [S.describeQuery().field("items", items)],
    authChecker: () => true,
  });
  const query =
    "query ($a: [Tag!]!, $b: [Tag!]!) { items { a: it(tags: $a) b: it(tags: $a) c: it(tags: $b) } }";
  const { data } = await runOn("generated", subgraph, query, { a: numbers, b: numbers });
  expect([data.items[399], resolve.mock.calls.length]).toEqual([{ a: 399, b: 399, c: 399 }, 1]);
  expect(reads).toBeLessThan(400 * 5);
});

test.each([
  ["1.50", "1.5"],
  ["100.00", "100"],
  ["-0.0", "0"],
  ["1e+21", "1000000000000000000000"],
  ["-1.25E-3", "-0.00125"],
  ["0.5e+1", "5"],
  ["1e5", "1e5"],
  ["01.0", "01.0"],
])("the digits of %s are %s", (text, digits) => {
  expect(plainDigits(text)).toBe(digits);
});
