import { QueryPlanner } from "@apollo/query-planner";
import { testSupergraph } from "subgraft/testing";
import { defaultPlanCacheBytes } from "../../src/supergraph/gateway/config";
import { OutOfTime, TimeLimit } from "../../src/supergraph/gateway/planning/time-limit";
import { afterTest, fakeLogger } from "../server/clients";
import { federated } from "./shop";

const range = (length) => Array.from({ length }, (_, n) => n);

/** Entities in a ring. Each has fields in all three subgraphs, and one of them has @requires. */
async function ringOf(size, options = {}) {
  const subgraphs = range(3).map((part) => {
    const types = range(size).map((n) => {
      const own = [`x${part}: String y${part}: Int`];
      if (n % 3 === part) own.push(`next: T${(n + 1) % size}`);
      if (part === 2) own.push('x0: String @external sum: Int @requires(fields: "x0")');
      return `type T${n} @key(fields: "id") { id: ID! ${own.join(" ")} }`;
    });
    const roots = range(size).filter((n) => n % 3 === part);
    const query = `type Query { ${roots.map((n) => `t${n}: T${n}`).join(" ")} }`;
    return federated(`s${part}`, [query, ...types].join("\n"));
  });
  const graph = await testSupergraph(subgraphs, { logger: fakeLogger(), ...options });
  afterTest(() => graph.stop());
  return graph;
}

/** Thirty fields for each root field. */
function queryOf(first, roots) {
  const leaves = "id x0 y0 x1 y1 x2 y2 sum __typename";
  const fields = range(roots).map(
    (n) => `t${first + n} { ${leaves} next { ${leaves} next { ${leaves} } } }`,
  );
  return `{ ${fields.join(" ")} }`;
}

let planning;
beforeEach(() => (planning = jest.spyOn(QueryPlanner.prototype, "buildQueryPlan")));
afterEach(() => planning.mockRestore());

/** How many of the queries had to be planned. */
async function countPlanned(graph, queries) {
  let count = 0;
  for (const query of queries) {
    planning.mockClear();
    expect((await graph.execute(query)).errors).toBeUndefined();
    if (planning.mock.calls.length > 0) count++;
  }
  return count;
}

test("queries of 300 fields are planned once, in a cache with the default's share for each of 500", async () => {
  const queries = range(39).map((n) => queryOf(n * 3, 10));
  const planCacheBytes = Math.floor((defaultPlanCacheBytes / 500) * queries.length);
  const graph = await ringOf(150, { planCacheBytes, planningTimeoutMs: 60_000 });
  expect(await countPlanned(graph, queries)).toBe(39);
  expect(await countPlanned(graph, queries)).toBe(0);
}, 240_000);

test("planCacheBytes bounds the cache", async () => {
  const queries = range(4).map((n) => queryOf(n, 1));
  const graph = await ringOf(6, { planCacheBytes: 25_000 });
  expect(await countPlanned(graph, [...queries, queries.at(-1)])).toBe(4);
  expect(await countPlanned(graph, [queries[0]])).toBe(1);
  const uncached = await ringOf(6, { planCacheBytes: 1 });
  expect(await countPlanned(uncached, [queries[0], queries[0]])).toBe(2);
});

test.each([0, 1.5, Infinity, "1mb"])("planCacheBytes cannot be %p", async (planCacheBytes) => {
  await expect(ringOf(3, { planCacheBytes })).rejects.toThrow(/planCacheBytes.*whole number/);
});

test("an operation whose planning timed out is refused at once, and the planner is kept", async () => {
  const graph = await ringOf(6, { planningTimeoutMs: 1500 });
  // A plan that never ends, on any machine.
  planning.mockImplementationOnce(() => {
    for (;;);
  });
  for (let attempt = 0; attempt < 2; attempt++) {
    const { errors } = await graph.execute(queryOf(0, 1));
    expect(errors[0].extensions).toEqual({ code: "LIMIT_EXCEEDED", limit: "planningTimeoutMs" });
    expect(planning).toHaveBeenCalledTimes(1);
  }
  expect((await graph.execute("{ t1 { x0 } }")).errors).toBeUndefined();
  expect(new Set(planning.mock.contexts).size).toBe(1);
});

test("a planner that was interrupted at any point still makes the same plans", async () => {
  const [graph, fresh] = [await ringOf(12), await ringOf(12)];
  await graph.execute(queryOf(0, 10));
  const [planner, args] = [planning.mock.contexts.at(-1), planning.mock.calls.at(-1)];
  let interruptions = 0;
  for (const ms of range(20)) {
    try {
      new TimeLimit(ms + 1).run(() => planner.buildQueryPlan(...args));
    } catch (error) {
      expect(error).toBeInstanceOf(OutOfTime);
      interruptions++;
    }
  }
  expect(interruptions).toBeGreaterThan(0);
  const sent = async (one) =>
    (await one.execute(queryOf(1, 10))).fetches.map(({ query }) => query).sort();
  expect(await sent(graph)).toEqual(await sent(fresh));
});
