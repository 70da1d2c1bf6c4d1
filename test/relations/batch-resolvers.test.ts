import { createHook } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { Min } from "class-validator";
import { GraphQLScalarType, parse, subscribe } from "graphql";
import * as S from "subgraft";
import * as T from "type-graphql";
import { Budget } from "../../src/execution";
import { build } from "../support/subgraphs";
import { executorsOf, runOn, tierNames } from "./tiers";

const Part = S.describeObject("Part").field("name", { type: () => String });
const ids = (...all) => all.map((id) => ({ id }));

/** `Query.items` gives the parents, and `Item.it` is the batch field. */
function subgraphOf(parents, field, options = {}) {
  const Item = S.describeObject("Item")
    .field("id", { type: () => T.ID })
    .field("self", { type: () => Item, resolve: async (item) => item })
    .batchField("it", { type: () => String, nullable: true, roots: "id", ...field });
  const items = { type: () => [Item], resolve: () => parents };
  async function* twice() {
    yield* [1, 2];
  }
  const events = S.describeSubscription().field("items", { ...items, subscribe: twice });
  return build({ types: [S.describeQuery().field("items", items), events], ...options });
}

describe.each(tierNames)("on %s", (tier) => {
  async function ask(parents, field, selection = "it", options = {}) {
    const subgraph = await subgraphOf(parents, field, options);
    const { data, errors = [] } = await runOn(tier, subgraph, `{ items { ${selection} } }`);
    return [
      data.items.map(({ it }) => it),
      errors.map(({ path, message }) => `${path[1]} ${message}`),
    ];
  }
  const askRows = (parents, rows, field = {}) =>
    ask(
      parents,
      { type: () => [Part], match: "itemId", resolve: () => rows, ...field },
      "it { name }",
    );

  test("there is one call for each set of arguments, without duplicates", async () => {
    const resolve = jest.fn((all, { tags }) => all.map((id) => `${id}${tags}`));
    const args = { tags: { type: () => [String] } };
    const selection = 'it(tags: ["a"]) b: it(tags: ["b"]) self { it(tags: "a") }';
    expect(await ask(ids(1, 2, "1"), { args, resolve }, selection)).toEqual([
      ["1a", "2a", "1a"],
      [],
    ]);
    expect(
      resolve.mock.calls.map(([all, { tags }, , info]) => [all, tags, info.fieldNodes.length]),
    ).toEqual([
      [[1, 2], ["a"], 2],
      [[1, 2], ["b"], 1],
    ]);
  });

  test("scalars whose state is private are not taken for each other", async () => {
    const Box = class {
      #value;
      constructor(value) {
        this.#value = value;
      }
      get value() {
        return this.#value;
      }
    };
    const scalar = new GraphQLScalarType({ name: "Box", parseValue: (value) => new Box(value) });
    const resolve = jest.fn((all, { box }) => all.map(() => box.value));
    const subgraph = await subgraphOf(ids(1, 2), {
      args: { box: { type: () => scalar } },
      resolve,
    });
    const { data } = await runOn(tier, subgraph, '{ items { a: it(box: "a") b: it(box: "b") } }');
    expect([data.items, resolve.mock.calls.length]).toEqual([
      [
        { a: "a", b: "b" },
        { a: "a", b: "b" },
      ],
      2,
    ]);
  });

  test("a guard is asked for each parent, and the batch waits for it", async () => {
    const resolve = jest.fn((all) => all.map(String));
    let queue = Promise.resolve();
    const authChecker = ({ root }) =>
      root.id === 1 ||
      (queue = queue.then(() => new Promise(setImmediate))).then(() => root.id !== 3);
    jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate"] });
    const result = await ask(ids(1, 2, 3, 4), { authorized: true, resolve }, "it", {
      authChecker,
    }).finally(() => jest.useRealTimers());
    expect(result).toEqual([["1", "2", null, "4"], [expect.stringMatching(/^2 Access denied/)]]);
    expect(resolve.mock.calls.map(([all]) => all)).toEqual([[1, 2, 4]]);
  });

  test("middleware that lets one parent through at a time does not stall", async () => {
    let queue = sleep(0);
    const middleware = [(_, next) => (queue = queue.then(next))];
    const resolve = (all) => all.map(String);
    expect(await ask(ids(1, 2, 3), { middleware, resolve })).toEqual([["1", "2", "3"], []]);
  });

  test("arguments that middleware changes for one parent reach only that parent", async () => {
    const middleware = [
      ({ root, args }, next) => ((args.mark = root.id % 2 ? "odd" : "even"), next()),
    ];
    const resolve = jest.fn((all, { mark }) => all.map(() => mark));
    expect(await ask(ids(1, 2, 3), { middleware, resolve })).toEqual([["odd", "even", "odd"], []]);
    expect(resolve).toHaveBeenCalledTimes(2);
  });

  test.each([
    [{ resolve: () => [undefined] }, null],
    [{ resolve: () => new Map() }, null],
    [{ type: () => Part, match: "itemId", resolve: () => [] }, null],
    [{ type: () => [String], resolve: () => [undefined] }, []],
  ])("middleware gets null or [] for a parent without a result (%#)", async (field, expected) => {
    const seen = [];
    const middleware = [async (_, next) => void seen.push(await next())];
    await ask(ids(1), { middleware, ...field }, "match" in field ? "it { name }" : "it");
    expect(seen).toStrictEqual([expected]);
  });

  test("requests that run together share nothing, even with one context", async () => {
    const resolve = jest.fn((all) => all.map(String));
    const executor = executorsOf(await subgraphOf(ids(1), { resolve }))[tier];
    const request = { document: parse("{ items { it } }"), contextValue: Object.freeze({}) };
    await Promise.all([executor(request), executor(request)]);
    expect(resolve).toHaveBeenCalledTimes(2);
  });

  test.each([
    [() => ["a", new Error("no")], ["a", null], /^1 no$/],
    [() => ["a", Promise.reject(new Error("no"))], ["a", null], /^1 no$/],
    [
      () =>
        new Map<unknown, unknown>([
          ["2", new Error("no")],
          [1n, "a"],
        ]),
      ["a", null],
      /^1 no$/,
    ],
    [() => Promise.reject(new Error("down")), [null, null], /^0 down,1 down$/],
    [() => [Promise.reject(new Error("no"))], [null, null], /1 results for 2 parents/],
    [() => undefined, [null, null], /must return a list or a Map, but it returned undefined/],
  ])("result %# fails only whom it must", async (resolve, values, errors) => {
    const [actual, messages] = await ask(ids(1, 2), { resolve });
    expect([actual, String(messages)]).toEqual([values, expect.stringMatching(errors)]);
  });

  test.each([
    [{ resolve: (all) => all.sort().map(String) }, /reordered its list of roots/],
    [{ roots: undefined, resolve: () => new Map([[1, "a"]]) }, /Map must be keyed by them/],
    [{ type: () => [String], resolve: () => ids(1, 2) }, /one flat list.*`match`/],
  ])("mistake %# is an error, and no wrong answer", async (field, error) => {
    const message = expect.stringMatching(error);
    expect(await ask(ids(2, 1), field)).toEqual([
      [null, null],
      [message, message],
    ]);
  });

  test.each([
    { resolve: (all) => new Map(all.sort().map((id) => [id, `${id}`])) },
    { resolve: (all) => all.splice(0).map(String) },
    { roots: undefined, resolve: (all) => new Map(all.map((it) => [it, `${it.id}`])) },
  ])("harmless use %# of the roots is answered", async (field) => {
    expect(await ask(ids(2, 1), field)).toEqual([["2", "1"], []]);
  });

  test("rows are matched as keys are, and null matches nothing", async () => {
    const at = (time) => new Date(time);
    const rows = [
      { itemId: 7n, name: "a" },
      { itemId: null, name: "b" },
      { itemId: at(5), name: "c" },
      { itemId: "7", name: "d" },
    ];
    const [lists] = await askRows(ids(7, null, at(5), at(6), "null"), rows);
    expect(lists).toEqual([[{ name: "a" }, { name: "d" }], [], [{ name: "c" }], [], []]);
  });

  test("a compound match needs every part", async () => {
    const rows = [{ x: "a,b", y: "c", name: "one" }];
    const parents = [
      { a: "a", b: "b,c" },
      { a: "a,b", b: "c" },
    ];
    const field = { roots: undefined, match: { a: "x", b: "y" } };
    expect(await askRows(parents, rows, field)).toEqual([[[], [{ name: "one" }]], []]);
  });

  const row = { itemId: 1, name: "a" };
  test.each([
    [
      "an Error with the property",
      ids(1, 2),
      [row, Object.assign(new Error("no"), { itemId: 2 })],
      {},
      /^1 no$/,
    ],
    ["a row without it", ids(1), [row, { name: "b" }], {}, /^0 .*an object without it/],
    ["a parent without its own", [{ id: 1 }, {}], [row], {}, /^1 .*needs "id" of each Item/],
    ["an object in it", ids(1), [{ itemId: { id: 1 } }], {}, /^0 .*holds an object/],
    ["two rows for one", ids(2, 1), [row, { ...row }], { type: () => Part }, /^1 .*two rows/],
  ])("under match, %s is an error", async (_, parents, rows, field, error) => {
    expect((await askRows(parents, rows, field))[1]).toEqual([expect.stringMatching(error)]);
  });

  const failure = new Error("no");
  const one = { type: () => Part };
  test.each([
    ["one row each", [row, failure, null], one, [{ name: "a" }, null, null], ["1 no"]],
    ["one list each", [[row], failure, []], {}, [[{ name: "a" }], null, []], ["1 no"]],
    ["lists alone", [[row], null, []], {}, [[{ name: "a" }], [], []], []],
    ["another order", [failure, row, null], one, [{ name: "a" }, null, null], ["1 no", "2 no"]],
    ["a flat list", [row, failure, null], {}, [null, null, null], ["0 no", "1 no", "2 no"]],
  ])("under match, position ties an Error if it can: %s", async (_, rows, field, ...expected) => {
    expect(await askRows(ids(1, 2, 3), rows, field)).toEqual(expected);
  });

  test("a method gets validated arguments, instances and its service", async () => {
    @T.ObjectType()
    class Item {
      @T.Field(() => T.Int) id;
      get twice() {
        return this.id * 2;
      }
    }
    @T.ArgsType()
    class Options {
      @T.Field(() => T.Int) @Min(1) plus;
    }
    @T.Resolver(() => Item)
    class Items {
      base = 0;
      @T.Query(() => [Item]) items() {
        return ids(1, 2);
      }
      @S.BatchResolver(() => T.Int, { name: "sum", nullable: true })
      sums(@S.Roots() items, @S.Roots("twice") twice, @T.Args(() => Options) { plus }) {
        return items.map((item, index) => this.base + item.twice + twice[index] + plus);
      }
    }
    const container = { get: async () => Object.assign(new Items(), { base: 100 }) };
    const subgraph = await build({ resolvers: [Items], container });
    const { data, errors } = await runOn(
      tier,
      subgraph,
      "{ items { sum(plus: 1) no: sum(plus: 0) } }",
    );
    expect(data.items).toEqual([
      { sum: 105, no: null },
      { sum: 109, no: null },
    ]);
    expect(errors.map(({ extensions }) => extensions.code)).toEqual([
      "BAD_USER_INPUT",
      "BAD_USER_INPUT",
    ]);
  });
});

test("each event of a subscription is loaded anew", async () => {
  let calls = 0;
  const { schema } = await subgraphOf(ids(1, 2), {
    resolve: (all) => (calls++, all.map(() => calls)),
  });
  const events = (await subscribe({
    schema,
    document: parse("subscription { items { it } }"),
  })) as AsyncIterable<never>;
  const seen = [];
  for await (const { data } of events) seen.push(data.items.map(({ it }) => it));
  expect(seen).toEqual([
    ["1", "1"],
    ["2", "2"],
  ]);
});

describe.each(["planned", "generated"])("the tier %s", (tier) => {
  const document = parse("{ items { it { name } } }");
  async function executorFor(length) {
    const parents = Array.from({ length }, (_, id) => ({ id }));
    const resolve = async (all) => all.map((itemId) => ({ itemId, name: "a" }));
    return executorsOf(await subgraphOf(parents, { type: () => [Part], match: "itemId", resolve }))[
      tier
    ];
  }

  test("makes no promise for each parent", async () => {
    const executor = await executorFor(1000);
    let promises = 0;
    const hook = createHook({
      init: (_, type) => void (type === "PROMISE" && promises++),
    }).enable();
    const { data } = await executor({ document });
    hook.disable();
    expect(data.items[999]).toEqual({ it: [{ name: "a" }] });
    expect(promises).toBeGreaterThan(0);
    expect(promises).toBeLessThan(100);
  });

  test("stops at the budget while it fills a batch in", async () => {
    const budget = new Budget({ resultValues: 300, resultBytes: Infinity, resultErrors: 10 });
    await (
      await executorFor(100)
    )({ document, budget });
    expect(budget).toMatchObject({ stopped: "resultValues", values: 301, unsettled: 0 });
  });
});
