import { Supergraph as ApolloSupergraph } from "@apollo/federation-internals";
import { lexicographicSortSchema, printSchema } from "graphql";
import { createClient } from "subgraft/client";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { testSupergraph } from "subgraft/testing";
import { canonicalSdl } from "../import/canonical-sdl.cjs";
import { applyContract, extractSubgraphs } from "../../src/supergraph/internal";
import { serveMock } from "../../src/testing/mocks/mock-subgraph";
import { randomModel } from "./oracle/model";
import { spread } from "./oracle/subgraph-sdl";

const names =
  "key external requires provides shareable override inaccessible tag interfaceObject composeDirective authenticated requiresScopes policy context fromContext cost listSize cacheTag";
const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.12", import: ${JSON.stringify(names.split(" ").map((it) => `@${it}`))})`;
const sources = (sdls) =>
  Object.entries<string>(sdls).map(([name, sdl]) => ({
    name,
    url: `http://127.0.0.1:1/${name}`,
    sdl: sdl.includes("/federation/") || sdl.startsWith("#fed1") ? sdl : `${link} ${sdl}`,
  }));
const compose = (sdls) => composeSupergraph(sources(sdls));
const apiOf = ({ apiSchema }) => printSchema(lexicographicSortSchema(apiSchema));
const giveBack = ({ sdl }, listed) =>
  composeSupergraph([
    ...sources(listed),
    ...extractSubgraphs(sdl).filter(({ name }) => !(name in listed)),
  ]);

const user = (fields) => `type User @key(fields: "id") { id: ID! ${fields} }`;
const graphs = {
  "descriptions, deprecations, tags and hidden parts": {
    a: `"People" ${user('"Old" n(x: Int = 1 @tag(name: "t")): ID @deprecated(reason: "No") s: ID @inaccessible')}
      type Query { u(in: In, e: E): User, url: Url } input In @oneOf { a: ID, b: ID }
      enum E { A B @inaccessible } scalar Url @specifiedBy(url: "https://example.com") directive @upper on FIELD`,
    b: `${user('s: ID @external, t: ID @requires(fields: "s")')} directive @upper on FIELD`,
  },
  "access directives, also behind an interface": {
    a: `interface N { id: ID!, n: ID } type Query { n: N } type T implements N @authenticated { id: ID!, n: ID @requiresScopes(scopes: [["r"]]) }`,
    b: `type Query { b: ID @policy(policies: [["p"]]) }`,
  },
  "provides and an interface object": {
    a: `interface M @key(fields: "id") { id: ID! } type B implements M @key(fields: "id") { id: ID! } ${user("name: ID @shareable")} type Query { m: M }`,
    b: `type M @key(fields: "id") @interfaceObject { id: ID!, by: User @provides(fields: "name") } ${user("name: ID @external")}`,
  },
  "overrides, of a whole type too": {
    a: `${user("x: ID, y: ID")} type Query { u: User } type Mutation { m: ID } type Subscription { s: ID }`,
    b: `${user('x: ID @override(from: "a"), y: ID @override(from: "a", label: "percent(5)")')} type Mutation { m: ID @override(from: "a") }`,
  },
  "contexts, costs and cache tags": {
    a: `type Query { t: T @cacheTag(format: "t"), l(n: Int): [ID] @listSize(slicingArguments: ["n"]) } type T @key(fields: "id") @context(name: "c") { id: ID!, p: String!, u: User }
      ${user('f(a: String @fromContext(field: "$c { p }")): ID @cost(weight: 2)')}`,
    b: user("g: ID"),
  },
  "a composed directive": {
    a: `extend schema @link(url: "https://example.com/mine/v1.0", import: ["@owner"]) @composeDirective(name: "@owner")
      directive @owner(team: String) on FIELD_DEFINITION type Query { a: ID @owner(team: "x") }`,
    b: "type Query { b: ID }",
  },
  "renamed directives and roots": {
    a: `"All" schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [{ name: "@inaccessible", as: "@hidden" }]) { query: Root }
      type Root { a: ID @federation__tag(name: "t"), h: ID @hidden, again: Root }`,
    b: `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [{ name: "@inaccessible", as: "@hidden" }])
      type Query { b: ID @federation__tag(name: "t"), i: ID @hidden }`,
  },
  "Federation 1": {
    a: `#fed1\n${user("n: ID")} type Query { u: User } type V { v: ID }`,
    b: `#fed1\nextend type User @key(fields: "id") { id: ID! @external, v: V } type V { v: ID }`,
  },
  connectors: {
    a: `extend schema @link(url: "https://specs.apollo.dev/connect/v0.2", import: ["@source", "@connect"]) @source(name: "s", http: { baseURL: "http://127.0.0.1:1" })
      type Query { a: ID @connect(source: "s", http: { GET: "/a" }, selection: "$") }`,
    b: "type Query { b: ID }",
  },
};

describe("a supergraph that is given back", () => {
  test.each(Object.entries(graphs))("keeps %s", async (title, sdls) => {
    const whole = await compose(sdls);
    for (const listed of [{}, ...Object.entries(sdls).map((it) => Object.fromEntries([it]))]) {
      const again = await giveBack(whole, listed);
      expect(apiOf(again)).toBe(apiOf(whole));
      expect(again.hints.filter(({ level }) => level === "warn")).toEqual([]);
      // That a key was on an extension is the one thing that is not written again.
      expect(canonicalSdl(again.sdl)).toBe(
        title === "Federation 1" && !("b" in listed)
          ? canonicalSdl(whole.sdl.replace(", extension: true", ""))
          : canonicalSdl(whole.sdl),
      );
    }
  });

  test("keeps the API of random supergraphs", async () => {
    const first = Number(process.env.PROPERTY_SEED ?? 1);
    let composed = 0;
    for (let seed = first; composed < Number(process.env.PROPERTY_RUNS ?? 1); seed++) {
      const model = randomModel(`given back ${seed}`);
      const all = model.subgraphs.map((name) => ({ ...spread(model, name), url: "" }));
      const whole = await composeSupergraph(all).catch(() => undefined);
      if (!whole) continue;
      composed++;
      for (const listed of all) {
        const rest = extractSubgraphs(whole.sdl).filter(({ name }) => name !== listed.name);
        const again = await composeSupergraph([listed, ...rest]).then(apiOf, String);
        expect([seed, listed.name, again]).toEqual([seed, listed.name, apiOf(whole)]);
      }
    }
  });

  const a = `${user("name: ID, pin: ID @inaccessible @shareable")} type Query { u(in: In): User } input In { x: ID }`;
  const before = () => compose({ a, b: user("pin: ID @shareable") });

  test("says what it assumes of @shareable and @inaccessible", async () => {
    const { hints } = await giveBack(await before(), {
      b: user("name: ID @shareable, pin: ID @shareable"),
    });
    expect(hints.map(({ level, code, coordinate }) => [level, code, coordinate])).toEqual([
      ["warn", "SUPERGRAPH_ASSUMPTION", "User.name"],
      ["info", "SUPERGRAPH_ASSUMPTION", "User.pin"],
    ]);
  });

  test("doubts only the errors that may come from what it lost", async () => {
    const errorOf = async (b) =>
      (await giveBack(await before(), { b }).catch((it) => it)).problems[0];
    expect(await errorOf("type Query { b(in: In): ID } input In { x: ID, y: ID! }")).toMatchObject({
      code: "REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH",
      text: expect.stringContaining("This is not certain: the schema of a"),
    });
    expect(await errorOf(user("name: ID"))).toMatchObject({
      code: "INVALID_FIELD_SHARING",
      text: expect.not.stringContaining("not certain"),
    });
  });

  test("is mocked by testSupergraph, but for what is listed", async () => {
    const { sdl: supergraph } = await before();
    const added = { name: "c", sdl: `${link} ${user("age: Int")}` };
    const graph = await testSupergraph([added, { name: "a", mocks: { User: { name: "Ann" } } }], {
      supergraph,
    });
    expect(await graph.execute("{ u { name age } }")).toEqual({
      data: { u: { name: "Ann", age: 1 } },
    });
    await expect(testSupergraph([{ name: "z", mocks: {} }], { supergraph })).rejects.toThrow(
      /"z" needs an sdl/,
    );
    await expect(testSupergraph([], { supergraph: "missing.graphql" })).rejects.toThrow(
      /no such file/,
    );
  });
});

describe("@oneOf", () => {
  const sdl = "type Query { a(in: In): ID } input In @oneOf { x: ID, y: ID }";

  test.each([sdl, `directive @oneOf on INPUT_OBJECT ${sdl}`])(
    "composes, and the gateway enforces it: %s",
    async (text) => {
      const graph = await testSupergraph([{ name: "a", sdl: text }]);
      expect(apiOf(graph.supergraph)).toContain("input In @oneOf");
      const ask = (value) =>
        graph.execute("query ($in: In) { a(in: $in) }", { variables: { in: value } });
      expect(await ask({ x: 1 })).toEqual({ data: { a: "1" } });
      expect(
        await graph.execute("query ($x: ID!) { a(in: { x: $x }) }", { variables: { x: 1 } }),
      ).toEqual({ data: { a: "1" } });
      for (const refused of [
        await ask({ x: 1, y: 2 }),
        await graph.execute("{ a(in: { x: 1, y: 2 }) }"),
      ]) {
        expect(refused.errors[0].message).toMatch(/exactly one/i);
        expect(refused.fetches).toEqual([]);
      }
    },
  );

  test("is refused if another subgraph requires a field", async () => {
    const b = "type Query { b(in: In): ID } input In { x: ID!, y: ID }";
    await expect(compose({ a: sdl, b })).rejects.toMatchObject({
      problems: [{ code: "ONE_OF_INVALID", coordinate: "In.x" }],
    });
  });
});

test("definitions for connectors that differ from the composer's are passed over", async () => {
  const { a } = graphs.connectors;
  const printed = `${a} scalar connect__JSONSelection
    directive @source(name: String!, http: connect__SourceHTTP!) repeatable on SCHEMA
    input connect__SourceHTTP { baseURL: String!, headers: [connect__HTTPHeaderMapping!] }
    input connect__HTTPHeaderMapping { name: String!, from: String, value: String }`;
  expect((await compose({ a: printed })).sdl).toBe((await compose({ a })).sdl);
});

test.each([
  ["its own subgraph", "@inaccessible", ""],
  ["another subgraph", "", "@inaccessible"],
])("a mock passes over a type that %s hides", async (_, here, there) => {
  const dragon = (directive) => `type Dragon @shareable ${directive} { a: ID }`;
  const graph = await testSupergraph([
    {
      name: "a",
      sdl: `${link} type Query { pet: Pet } union Pet = Dragon | Dog type Dog { a: ID } ${dragon(here)}`,
    },
    { name: "b", sdl: `${link} ${dragon(there)}` },
  ]);
  expect(await graph.execute("{ pet { __typename } }")).toEqual({
    data: { pet: { __typename: "Dog" } },
  });
});

describe("a contract", () => {
  const tag = (name) => `@tag(name: "${name}")`;
  const a = `type Query { u(as: Role, debug: ID ${tag("staff")}): User ${tag("public")}, audit: Log, any: Any ${tag("public")} }
    type User implements Node @key(fields: "id") ${tag("public")} { id: ID!, log: Log, pay: Pay ${tag("staff")} }
    interface Node { id: ID! ${tag("public")} } type Lone implements Node ${tag("public")} { id: ID! }
    union Any = User | Log type Log ${tag("staff")} { at: Time } scalar Time type Pay { n: Int }
    enum Role { A B ${tag("staff")} } type Mutation { wipe(id: ID! ${tag("ids")}): ID }`;
  const contract = async (include, exclude) =>
    applyContract((await compose({ a })).sdl, { include, exclude });
  const outline = async (...tags) => apiOf(await contract(...tags)).replace(/\s+/g, " ");

  test("hides what is excluded, what returns it, and what is then unreachable", async () => {
    expect(await outline([], ["staff"])).toBe(
      "union Any = User type Mutation { wipe(id: ID!): ID } interface Node { id: ID! } " +
        "type Query { any: Any u(as: Role): User } enum Role { A } type User implements Node { id: ID! }",
    );
  });

  test("shows only what is included, and an exclusion wins", async () => {
    expect(await outline(["public"], ["staff"])).toBe(
      "union Any = User interface Node { id: ID! } " +
        "type Query { any: Any u(as: Role): User } enum Role { A } type User implements Node { id: ID! }",
    );
  });

  test.each([
    `directive @f(s: Secret ${tag("x")}, n: Int) on FIELD enum Secret { A }`,
    `directive @f(s: Secret, n: Int) on FIELD enum Secret ${tag("x")} { A }`,
  ])("hides a directive's argument and its type: %s", async (definitions) => {
    const { sdl } = await compose({ a: `${definitions} type Query { a: ID }` });
    const api = apiOf(await applyContract(sdl, { include: [], exclude: ["x"] }));
    expect(api.replace(/\s+/g, " ")).toBe("directive @f(n: Int) on FIELD type Query { a: ID }");
  });

  test("refuses an unknown tag, a hidden required argument and an empty Query", async () => {
    await expect(contract([], ["staf"])).rejects.toThrow('the tag "staf". Did you mean "staff"?');
    await expect(contract([], ["ids"])).rejects.toThrow(/CONTRACT_INVALID.*Mutation.wipe\(id:\)/s);
    await expect(contract(["ids"], [])).rejects.toThrow(
      /^These tags make no valid contract .*CONTRACT_INVALID.*"Query"/s,
    );
  });
});

test("a gateway whose subgraphs only move calls the new URLs, and builds no new planner", async () => {
  const sdl = "type Query { a: String }";
  const servers = await Promise.all(
    ["old", "new"].map((a) => serveMock({ name: "a", sdl, mocks: { Query: { a } } }, {})),
  );
  const [before, after] = await Promise.all(
    servers.map(({ url }) => composeSupergraph([{ name: "a", sdl, url }])),
  );
  const gateway = await serveGateway(before, { port: 0, stopOnSignals: false });
  const client = createClient({ url: gateway.url });
  const build = jest.spyOn(ApolloSupergraph, "build");
  try {
    expect(await client.query("{ a }")).toEqual({ data: { a: "old" } });
    await gateway.update(after);
    expect(await client.query("{ a }")).toEqual({ data: { a: "new" } });
    expect(build).not.toHaveBeenCalled();
    await gateway.update(after.sdl.replace("a: String", "a: ID"));
    expect(build).toHaveBeenCalled();
  } finally {
    build.mockRestore();
    await Promise.all([gateway, ...servers].map((it) => it.stop()));
  }
});
