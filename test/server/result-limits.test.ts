import { once } from "node:events";
import { buildSchema, execute, extendSchema, GraphQLError, parse } from "graphql";
import { Budget, jsonSize } from "../../src/execution";
import { tiersOf } from "../execution/compare";
import { Dice } from "../execution/dice";
import { collect, connect, deferred, fakeLogger, post, routes, serve } from "./clients";

const sdl = `
  scalar JSON
  type Item { id: Int  text(n: Int!): String  json(n: Int!): JSON  fail: Int  must: Int!  later: Item }
  type Query { items(n: Int!): [Item]  endless: [Int]  promises: [Int]  gate: Item  seen: Int }
  type Mutation { gate: Item  seen: Int }`;

function catalog() {
  const schema = buildSchema(sdl);
  const calls = { items: 0, seen: 0, entered: deferred(), gate: deferred() };
  const item = {
    id: () => ++calls.items && 1,
    text: ({ n }) => "é\n".repeat(n),
    json: ({ n }) => ({ list: Array(n).fill("x") }),
    fail: () => new GraphQLError("No"),
    later: async () => item,
  };
  const root = {
    items: ({ n }) => Array(n).fill(item),
    *endless() {
      for (;;) yield 1;
    },
    promises: () => Array.from({ length: 200 }, () => Promise.reject(new Error("No"))),
    gate: () => (calls.entered.resolve(), calls.gate.promise.then(() => item)),
    seen: () => ++calls.seen,
  };
  for (const type of [schema.getQueryType(), schema.getMutationType()]) {
    for (const field of Object.values(type.getFields()))
      field.resolve = (_, args) => root[field.name](args);
  }
  return { subgraph: { name: "catalog", schema, sdl, locate: () => undefined }, calls };
}

/** The same, with a Subscription type so that it takes WebSockets. */
async function serveCatalog(options = {}) {
  const { subgraph, calls } = catalog();
  const schema = extendSchema(
    subgraph.schema,
    parse("type Subscription { id: Int } extend schema { subscription: Subscription }"),
  );
  return { ...(await serve({ ...subgraph, schema }, options)), calls };
}

const refusal = (limit) => ({
  data: null,
  errors: [
    {
      message: expect.stringContaining(`limits.${limit}`),
      extensions: { code: "LIMIT_EXCEEDED", limit },
    },
  ],
});

describe.each(Object.entries(routes))("on the %s route", (_, send) => {
  test.each([true, false])(
    "resultValues is exact, and stops the work (compile: %s)",
    async (compile) => {
      const { url, calls } = await serveCatalog({ compile, limits: { resultValues: 401 } });
      for (let run = 0; run < 4; run++) {
        expect((await send(url, { query: "{ items(n: 200) { id } }" })).data.items).toHaveLength(
          200,
        );
        expect(await send(url, { query: "{ items(n: 200) { id } seen }" })).toEqual(
          refusal("resultValues"),
        );
        calls.items = 0;
        expect(await send(url, { query: "{ items(n: 300) { id } }" })).toEqual(
          refusal("resultValues"),
        );
        expect(calls.items).toBe(100);
      }
    },
  );

  test.each(["{ endless }", "{ promises }", "{ items(n: 40) { later { later { id } } } }"])(
    "%s is stopped, and leaves no rejection unhandled",
    async (query) => {
      const { url } = await serveCatalog({ limits: { resultValues: 100 } });
      expect(await send(url, { query })).toEqual(refusal("resultValues"));
    },
  );

  test.each(["text(n: 20)", "json(n: 20)"])("resultBytes is exact for %s", async (field) => {
    const query = `{ items(n: 150) { ${field} } }`;
    const whole = execute({ schema: catalog().subgraph.schema, document: parse(query) });
    const bytes = Buffer.byteLength(JSON.stringify(whole));
    const fits = await serveCatalog({ limits: { resultBytes: bytes } });
    const tight = await serveCatalog({ limits: { resultBytes: bytes - 1 } });
    for (let run = 0; run < 4; run++) {
      expect(await send(fits.url, { query })).toEqual(whole);
      expect(await send(tight.url, { query })).toEqual(refusal("resultBytes"));
    }
  });

  test.each(["fail", "must"])("errors of %s past resultErrors are counted", async (field) => {
    const formatError = jest.fn((formatted) => formatted);
    const { url } = await serveCatalog({ limits: { resultErrors: 3 }, formatError });
    const { data, errors } = await send(url, { query: `{ items(n: 10) { ${field} } }` });
    expect(data.items).toEqual(Array(10).fill(field === "fail" ? { fail: null } : null));
    expect(errors.map(({ path, extensions }) => path?.[1] ?? extensions)).toEqual([
      0,
      1,
      2,
      { code: "LIMIT_EXCEEDED", limit: "resultErrors", omitted: 7 },
    ]);
    expect(formatError).toHaveBeenCalledTimes(4);
  });

  test.each([
    ["fields", "{ items(n: 2) {\r\n fail\r fail } }", {}],
    ["validation", "{\n  nope }", {}],
    ["variables", "query (\n $n: Int!) { items(n: $n) { id } }", { n: "x" }],
  ])(
    "errors about %s are located alike after 240,000 line breaks",
    async (_what, query, variables) => {
      const texts = [];
      const formatError = (formatted, error) => (texts.push(error.source.body.length), formatted);
      const { url } = await serveCatalog({ formatError });
      const { errors } = await send(url, { query, variables });
      texts.length = 0;
      const moved = errors.map((error) => ({
        ...error,
        locations: error.locations.map(({ line, column }) => ({ line: line + 240_000, column })),
      }));
      expect((await send(url, { query: "\n".repeat(240_000) + query, variables })).errors).toEqual(
        moved,
      );
      expect(texts).toEqual(errors.map(() => 240_000 + query.length));
    },
  );
});

describe("when the client leaves", () => {
  const ways = {
    "an HTTP request": (url, query) => {
      const controller = new AbortController();
      post(url, query, {}, { signal: controller.signal }).catch(() => {});
      return () => controller.abort();
    },
    "a WebSocket": (url, query) => {
      const client = connect(url);
      collect(client, query).catch(() => {});
      return () => client.terminate();
    },
    "an operation of a WebSocket": (url, query) =>
      connect(url, { lazy: false }).subscribe({ query }, { next() {}, error() {}, complete() {} }),
  };

  describe.each(Object.entries(ways))("%s", (_, start) => {
    test.each([
      ["a query stops", "{ gate { id } }", { items: 0, seen: 0 }],
      ["a mutation runs to its end", "mutation { gate { id } seen }", { items: 1, seen: 1 }],
    ])("%s", async (_what, query, expected) => {
      const ended = deferred();
      const { url, calls } = await serveCatalog({
        context: ({ signal }) => (signals.push(signal), {}),
        onOperation: ended.resolve,
      });
      const signals = [];
      const leave = start(url, query);
      await calls.entered.promise;
      leave();
      await once(signals.at(-1), "abort");
      calls.gate.resolve();
      await ended.promise;
      expect(calls).toMatchObject(expected);
    });
  });
});

test("the log gets ten errors of a result, and a count of the rest", async () => {
  const logger = fakeLogger();
  const { url } = await serveCatalog({ maskErrors: true, logger });
  await post(url, "{ promises }");
  expect(logger.error).toHaveBeenCalledTimes(11);
  expect(logger.error).toHaveBeenLastCalledWith(expect.stringContaining("not logged: 190"));
});

test("with compile: false and no bound on values, graphql-js runs, and errors are still cut", async () => {
  const limits = { resultValues: Infinity, resultErrors: 1 };
  const { url } = await serveCatalog({
    compile: false,
    limits,
    formatError: (formatted, error) => ({ ...formatted, message: error.stack }),
  });
  const { errors } = (await post(url, "{ items(n: 3) { fail } }")).body;
  expect(errors[0].message).toContain("graphql/execution/execute");
  expect(errors[1].extensions.omitted).toBe(2);
});

test.each(["planned", "generated"])(
  "the %s tier keeps about 25,000 promises unsettled at most",
  async (tier) => {
    const { schema } = catalog().subgraph;
    const budget = new Budget();
    const result = tiersOf(schema)[tier]({
      document: parse("{ items(n: 15000) { a: later { id } b: later { id } } }"),
      budget,
    });
    expect(budget.unsettled).toBe(25_002);
    const item = JSON.stringify({ a: { id: 1 }, b: { id: 1 } });
    expect(JSON.stringify(await result)).toBe(`{"data":{"items":[${Array(15_000).fill(item)}]}}`);
    expect(budget.unsettled).toBe(0);
  },
);

test("jsonSize agrees with JSON.stringify", () => {
  const dice = new Dice("json");
  const leaves = [null, true, -1.5e-7, 0, "", 'a"\\\n\x01', "é€😀", "\ud800", new Date(0), [], {}];
  const value = (depth) => {
    if (depth === 0 || dice.chance(25)) return dice.pick(leaves);
    const members = Array.from({ length: dice.pick([1, 2, 3]) }, () => value(depth - 1));
    return dice.chance(50)
      ? members
      : Object.fromEntries(members.map((it, n) => [`é"${n}`, dice.chance(10) ? undefined : it]));
  };
  for (let run = 0; run < 300; run++) {
    const sample = value(4);
    expect(jsonSize(sample, Infinity)).toBe(Buffer.byteLength(JSON.stringify(sample)));
  }
});
