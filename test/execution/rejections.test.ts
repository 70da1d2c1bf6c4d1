// Jest fails a test during which a rejection goes unhandled.
import { setTimeout as sleep } from "node:timers/promises";
import { buildSchema, parse } from "graphql";
import { Budget } from "../../src/execution/budget";
import { withLoader } from "../../src/resolvers/traits";
import { tiersOf } from "./compare";

const schema = buildSchema(`
  type Query { a: Int  list: [Int]  grid: [[Int]]  self: Query  selves: [Query]  batched: [Int] }`);
schema.getQueryType().getFields().batched.resolve = withLoader(
  () => null,
  (parents) => Promise.all(parents.map((parent) => parent.load())),
);

let rejected;
beforeEach(() => (rejected = 0));

async function failing() {
  await sleep(5);
  rejected++;
  throw new Error("The database is down.");
}

describe.each(["planned", "generated"])("the %s tier", (tier) => {
  const run = (query, rootValue, budget?) =>
    tiersOf(schema)[tier]({ document: parse(query), rootValue, budget });

  test.each([
    ["a property", "self { a }", () => ({ a: failing() })],
    ["a list in a property", "self { list }", () => ({ list: [failing()] })],
    ["a set", "list", () => new Set([failing()])],
    ["a list of lists", "grid", () => [[1], [failing()]]],
    ["a later row", "selves { a }", () => [{}, { a: failing() }]],
    [
      "another promise",
      "self { self { a } }",
      () => ({ self: sleep(1).then(() => ({ a: failing() })) }),
    ],
  ])("handles a promise in %s once the client has left", async (_, selection, make) => {
    const caller = { hasLeft: false, reserve: () => true };
    const budget = new Budget(undefined, caller);
    const load = async () => {
      await sleep(1);
      caller.hasLeft = true;
      return make();
    };
    await run(`{ ${selection} }`, { [/\w+/.exec(selection)[0]]: load }, budget);
    await sleep(30);
    expect([budget.stopped, rejected]).toEqual(["callerLeft", 1]);
  });

  test("handles the promises in every result of a batch once the client has left", async () => {
    const caller = { hasLeft: false, reserve: () => true };
    const budget = new Budget(undefined, caller);
    const load = () => ((caller.hasLeft = true), [failing()]);
    await run("{ selves { batched } }", { selves: [{ load }, { load }] }, budget);
    await sleep(30);
    expect([budget.stopped, rejected]).toEqual(["callerLeft", 2]);
  });

  test("handles the promises of the fields after the one that passed a limit", async () => {
    const budget = new Budget({ resultValues: 10, resultBytes: 1000, resultErrors: 10 });
    const self = { a: Promise.resolve(1), list: Array(20).fill(1), grid: [failing()] };
    await run("{ self { a list grid } }", { self }, budget);
    await sleep(30);
    expect([budget.stopped, rejected]).toEqual(["resultValues", 1]);
  });

  test("reports a promise that rejects while its object is postponed", async () => {
    let release;
    const slow = new Promise((resolve) => (release = resolve));
    const selves = [...Array(25_001).fill({ a: slow }), { a: failing() }];
    const result = run("{ selves { a } }", { selves });
    await sleep(30);
    release(1);
    expect((await result).errors.map(({ path }) => path)).toEqual([["selves", 25_001, "a"]]);
  });

  test("starts no work, and survives cycles and proxies, while it looks for promises", async () => {
    const budget = new Budget({ resultValues: 1, resultBytes: 1000, resultErrors: 10 });
    const started = jest.fn();
    const { proxy, revoke } = Proxy.revocable({}, {});
    const self = {
      proxy,
      builder: { then: started },
      generator: (function* () {
        yield started();
      })(),
      get lazy() {
        return started();
      },
      nested: { a: failing() },
    };
    self.self = self;
    revoke();
    await run("{ self { a } }", { self }, budget);
    await sleep(30);
    expect([budget.stopped, rejected, started.mock.calls]).toEqual(["resultValues", 1, []]);
  });
});
