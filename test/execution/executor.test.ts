import { buildSchema, execute, parse } from "graphql";
import { createExecutor } from "../../src/execution";
import { compilingExecutor } from "../../src/execution/executor";
import { defaultCompilerLimits } from "../../src/execution/limits";
import { PlanCache } from "../../src/execution/plan-cache";
import { tiersOf } from "./compare";

const sdl = `
  type Query { items(count: Int! = 1): [Item!]  self: Query  echo(list: [Int]): [Int]  a: Int }
  type Item { id: Int!  double: Int  triple: Int }
  type Mutation { add(amount: Int!): Int! }`;
const schema = buildSchema(sdl);
const rootValue = {
  a: 1,
  items: ({ count }) => Array.from({ length: count }, (_, id) => ({ id })),
  self: () => rootValue,
  echo: ({ list }) => (list.push(0), list),
};

/** Counts the functions made from text, or refuses them as a locked-down runtime does. */
function watchCodeGeneration({ forbid = false } = {}) {
  const Original = Function;
  const sources = [];
  jest.spyOn(globalThis, "Function").mockImplementation((...parts) => {
    if (forbid) throw new EvalError("Code generation from strings disallowed for this context");
    if (parts.at(-1)) sources.push(parts.at(-1));
    return new Original(...parts);
  });
  return sources;
}

function limited(limits) {
  const settled = { ...defaultCompilerLimits, runsBeforePlan: 0, objectsBeforeCode: 0, ...limits };
  const plans = new PlanCache(settled);
  return { plans, run: compilingExecutor(schema, settled, plans) };
}

afterEach(() => jest.restoreAllMocks());

describe("when code is generated", () => {
  const document = parse("{ items(count: 500) { id } }");
  const expected = execute({ schema, document, rootValue });

  test("not for a one-off operation, and then only for the selections that do the work", () => {
    const sources = watchCodeGeneration();
    const run = createExecutor(schema);
    const counts = [1, 2, 3, 4].map(() => {
      expect(run({ document, rootValue })).toEqual(expected);
      return sources.length;
    });
    expect(counts).toEqual([0, 0, 1, 1]);
  });

  test("never with compile: false", () => {
    const sources = watchCodeGeneration();
    const run = createExecutor(schema, { compile: false });
    for (let i = 0; i < 5; i++) expect(run({ document, rootValue })).toEqual(expected);
    expect(sources).toEqual([]);
  });

  test("never where the runtime forbids it", () => {
    watchCodeGeneration({ forbid: true });
    const run = createExecutor(schema);
    for (let i = 0; i < 5; i++) expect(run({ document, rootValue })).toEqual(expected);
  });

  test("with no literal in it, and names only as strings", () => {
    const sources = watchCodeGeneration();
    const document = parse("{ a }");
    const key = '"+(globalThis.injected=1)+"\\';
    const [field] = document.definitions[0].selectionSet.selections;
    field.alias = { kind: "Name", value: key };
    const { run } = limited({});
    expect(run({ document, rootValue })).toEqual({ data: { [key]: 1 } });
    run({ document: parse("{ echo(list: [987654]) }"), rootValue });
    expect(sources).toHaveLength(2);
    expect(sources.join()).not.toContain("987654");
    expect(globalThis).not.toHaveProperty("injected");
  });
});

describe("what is kept", () => {
  test.each([
    ["count", { maxPlans: 5 }, (plans) => plans.count, 5],
    ["size", { maxTotalSize: 50_000 }, (plans) => plans.bytes, 50_000],
  ])("is bounded in %s", (_, limits, measure, bound) => {
    const { plans, run } = limited(limits);
    for (let i = 0; i < 50; i++) {
      const result = run({ document: parse(`{ items { k${i}: id } }`), rootValue });
      expect(result).toEqual({ data: { items: [{ [`k${i}`]: 0 }] } });
      expect(measure(plans)).toBeLessThanOrEqual(bound);
    }
    expect(measure(plans)).toBeGreaterThan(bound / 2);
  });

  const doubling = (levels) =>
    parse(
      Array.from({ length: levels }, (_, i) => {
        return `fragment F${i} on Query { x: self { ...F${i + 1} } y: self { ...F${i + 1} } }`;
      }).join("") + `fragment F${levels} on Query { a } { ...F0 }`,
    );

  test("is only the part of a fragment explosion that data reaches", () => {
    const { plans, run } = limited({});
    const result = run({ document: doubling(60), rootValue: { self: {} } });
    expect(result).toEqual({ data: { x: { x: null, y: null }, y: { x: null, y: null } } });
    expect(plans.count).toBe(1);
  });

  test("is nothing of a plan that outgrows its limit, and the answer is still right", () => {
    const request = { document: doubling(8), rootValue };
    const expected = execute({ schema, ...request });
    const sources = watchCodeGeneration();
    const { plans, run } = limited({ maxPlanSize: 150_000 });
    expect(run(request)).toEqual(expected);
    const generated = sources.length;
    expect(run(request)).toEqual(expected);
    expect(generated).toBeLessThan(30);
    expect([sources.length, plans.count, plans.bytes]).toEqual([generated, 0, 0]);
  });

  test("is one plan for each set of conditions", () => {
    const { plans, run } = limited({});
    const document = parse(
      "query ($on: Boolean = true, $n: Int) { a @include(if: $on) items(count: $n) { id } }",
    );
    const keys = [{}, { on: false }, { on: true, n: 2 }].map((variableValues) =>
      Object.keys(run({ document, rootValue, variableValues }).data),
    );
    expect(keys).toEqual([["a", "items"], ["items"], ["a", "items"]]);
    expect(plans.count).toBe(2);
  });
});

describe.each(["planned", "generated"])("the %s tier", (tier) => {
  const run = tiersOf(schema)[tier];

  test.each([
    ["a named operation", { operationName: "B" }],
    ["no name among several", {}],
    ["an unknown name", { operationName: "C" }],
    ["a missing root type", { operationName: "S" }],
    ["a field resolver of the request's", { operationName: "A", fieldResolver: () => 5 }],
    [
      "a limit on coercion errors",
      { operationName: "B", variableValues: { l: ["x", "y"] }, options: { maxCoercionErrors: 1 } },
    ],
  ])("treats %s as graphql-js does", (_, more) => {
    const document = parse(
      "query A { a } query B($l: [Int] = [1]) { echo(list: $l) } subscription S { a }",
    );
    const request = { document, rootValue, ...more };
    expect(run(request)).toEqual(execute({ schema, ...request }));
  });

  test("refuses variables that are still text", () => {
    expect(() => run({ document: parse("{ a }"), variableValues: "{}" })).toThrow(/as an Object/);
  });

  test("lets no resolver change the arguments of a later request", () => {
    const document = parse("query ($l: [Int] = [2]) { x: echo(list: [1]) y: echo(list: $l) }");
    run({ document, rootValue });
    expect(run({ document, rootValue })).toEqual({ data: { x: [1, 0], y: [2, 0] } });
  });

  test("keeps the alias __proto__ as a key, also for a value that comes later", async () => {
    const document = parse("{ __proto__: self { a } }");
    const { data } = await run({ document, rootValue: { self: Promise.resolve({ a: 1 }) } });
    expect(JSON.stringify(data)).toBe('{"__proto__":{"a":1}}');
    expect(data.a).toBeUndefined();
  });

  test("leaves no rejection unhandled when an item fails its list", async () => {
    const items = [{ id: Promise.resolve(null) }, null];
    const result = await run({ document: parse("{ items { id } }"), rootValue: { items } });
    // Jest fails a test during which a rejection goes unhandled.
    await new Promise(setImmediate);
    expect(result.errors.map((error) => error.path)).toEqual([["items", 1]]);
  });

  test("gives resolvers the info that graphql-js gives", () => {
    const infos = [];
    const request = {
      document: parse(
        "query Q($n: Int) { ...F } fragment F on Query { k: items(count: $n) { id } }",
      ),
      rootValue: { items: (_args, _context, info) => void infos.push(info) },
      variableValues: { n: 3 },
    };
    run(request);
    execute({ schema, ...request });
    expect(infos[0]).toEqual(infos[1]);
    expect(infos[0].path.key).toBe("k");
  });
});
