import { AsyncLocalStorage } from "node:async_hooks";
import { buildSchema, execute, parse } from "graphql";
import { Budget } from "../../src/execution/budget";
import { tiersOf } from "./compare";

const schema = buildSchema(`
  scalar Late
  type Query { a: Int  b: Int  must: Int!  list: [Int]  late: Late  self: Query  selves: [Query] }
  type Mutation { first: Query  second: String }`);
schema.getType("Late").serialize = async (value) => {
  if (value === "bad") throw new Error("Not serializable");
  return { value };
};

const fail = () => {
  throw new Error("Failed");
};

describe.each(["planned", "generated"])("the %s tier", (tier) => {
  const run = (query, rootValue, more = {}) =>
    tiersOf(schema)[tier]({ document: parse(query), rootValue, ...more });

  test.each([
    ["at once", (resolve) => resolve(1), 1],
    ["twice", (resolve, reject) => (resolve(1), resolve(2), reject(new Error("Late"))), 1],
    ["at once, with an error", (_, reject) => reject(new Error("Failed")), null],
    ["never, but throws", fail, null],
  ])("takes a thenable that calls back %s", async (_, then, value) => {
    const self = { a: { then }, list: [{ then }, Promise.resolve(2)], b: Promise.resolve(3) };
    const { data, errors = [] } = await run("{ self { a list b } }", { self });
    expect(data).toEqual({ self: { a: value, list: [value, 2], b: 3 } });
    expect(errors.map(({ path }) => path.join()).sort()).toEqual(
      value === null ? ["self,a", "self,list,0"] : [],
    );
  });

  test("waits for every field when one field's resolver settles another's thenable", async () => {
    let release;
    const rootValue = {
      a: { then: (resolve) => void (release = resolve) },
      b: () => (release(1), new Promise((resolve) => setImmediate(resolve, 2))),
    };
    expect(await run("{ a b }", rootValue)).toEqual({ data: { a: 1, b: 2 } });
  });

  test("awaits what a scalar serializes to, as graphql-js does", async () => {
    const document = parse("{ late self { late } }");
    const rootValue = { late: "good", self: { late: "bad" } };
    const expected = await execute({ schema, document, rootValue });
    expect(expected.data).toEqual({ late: { value: "good" }, self: { late: null } });
    expect(await run("{ late self { late } }", rootValue)).toEqual(expected);
  });

  test("counts the size of what a scalar serializes to later", async () => {
    const budget = new Budget({ resultValues: 10, resultBytes: 100, resultErrors: 10 });
    await run("{ late }", { late: "x".repeat(200) }, { budget });
    expect(budget.stopped).toBe("resultBytes");
  });

  test("counts no promise once all have settled, whatever became of them", async () => {
    const budget = new Budget();
    const self = { a: Promise.resolve(1), b: Promise.reject(new Error("Failed")), must: fail };
    const { data } = await run(
      "{ self { a b must } list }",
      { self, list: [{ then: fail }] },
      { budget },
    );
    expect([data, budget.unsettled]).toEqual([{ self: null, list: [null] }, 0]);
  });

  test("resumes each postponed object once, though thenables settle meanwhile", async () => {
    let calls = 0;
    const a = () => (calls++, { then: (resolve) => resolve(1) });
    const selves = Array.from({ length: 13_000 }, () => ({ a, b: async () => 2 }));
    const { data, errors } = await run("{ selves { a b c: b } }", { selves });
    expect([errors, calls]).toEqual([undefined, 13_000]);
    expect(new Set(data.selves.map((it) => JSON.stringify(it)))).toEqual(
      new Set(['{"a":1,"b":2,"c":2}']),
    );
  });

  test("finishes a result that is deeper than the stack", async () => {
    const depth = 20_000;
    const field = (name, below?) => ({
      kind: "SelectionSet",
      selections: [{ kind: "Field", name: { kind: "Name", value: name }, selectionSet: below }],
    });
    const document = parse("{ a }");
    const [operation] = document.definitions;
    for (let level = 0; level < depth; level++)
      operation.selectionSet = field("self", operation.selectionSet);
    const rootValue = { a: 1, self: async () => rootValue };

    let { data } = await tiersOf(schema)[tier]({ document, rootValue });
    for (let level = 0; level < depth; level++) data = data.self;
    expect(data).toEqual({ a: 1 });
  });

  test("runs a mutation's next field in the request's own async context", async () => {
    const storage = new AsyncLocalStorage();
    // A connection pool calls back in the context of whoever opened the connection.
    const pooled = { then: (resolve) => storage.run("other", () => setImmediate(resolve, 1)) };
    const rootValue = { first: { a: pooled }, second: () => storage.getStore() };
    const { data } = await storage.run("own", () =>
      run("mutation { first { a } second }", rootValue),
    );
    expect(data).toEqual({ first: { a: 1 }, second: "own" });
  });
});
