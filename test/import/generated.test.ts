// What the generated code does when it runs, and what the user is told about it.
import { parse, subscribe } from "graphql";
import { buildSubgraph } from "subgraft";
import { entities, run } from "../support/subgraphs";
import { evaluate, federation, generate, rebuild, supergraphOf } from "./round-trip";
import { supergraphs } from "./supergraphs";

const messagesOf = ({ errors = [] }) => errors.map(({ message }) => message);
const stub = (what) => expect.stringContaining(`${what} is not implemented yet.`);

describe("resolvers that are the user's to write say so", () => {
  let shop;
  beforeAll(async () => {
    shop = await rebuild(`${federation("@key @external @requires")}
      type Query { item: Item } type Mutation { buy(id: ID!): Int } type Subscription { sold: Item }
      type Item @key(fields: "id") @key(fields: "sku") @key(fields: "old", resolvable: false) { id: ID!, sku: ID, old: ID }
      type Parcel @key(fields: "id") {
        id: ID!, weight(unit: String): Int @external, cost: Int @requires(fields: "weight"), label(lang: String): String }
      interface Place @key(fields: "id") { id: ID! }`);
  });

  test("root fields", async () => {
    expect(messagesOf(await run(shop, "{ item { id } }"))).toEqual([stub("Query.item")]);
    expect(messagesOf(await run(shop, "mutation { buy(id: 1) }"))).toEqual([stub("Mutation.buy")]);
    const stream = await subscribe({
      schema: shop.schema,
      document: parse("subscription { sold { id } }"),
    });
    expect(messagesOf(stream)).toEqual([stub("Subscription.sold")]);
  });

  test("one reference resolver for each resolvable key", async () => {
    const references = [
      { __typename: "Item", id: 1 },
      { __typename: "Item", sku: 1 },
      { __typename: "Place", id: 1 },
    ];
    expect(messagesOf(await entities(shop, references, "__typename"))).toEqual([
      stub("Item.byId"),
      stub("Item.bySku"),
      stub("Place.byId"),
    ]);
    expect(shop.code).not.toContain("byOld");
  });

  test("computed fields, on an entity that needs no reference resolver", async () => {
    const found = await entities(
      shop,
      [{ __typename: "Parcel", id: 1, weight: 3 }],
      "... on Parcel { id weight cost label }",
    );
    expect(found.rows).toEqual([{ id: "1", weight: 3, cost: null, label: null }]);
    expect(messagesOf(found)).toEqual([stub("Parcel.cost"), stub("Parcel.label")]);
  });
});

test("a resolver that replaces a stub gets defaults and renamed members", async () => {
  const { code } = await generate(`
    enum Sort { UP DOWN } input Page { size: Int! = 10, constructor: Sort = DOWN }
    type Row { constructor: String, then: Int }
    type Query { toString(page: Page = {}, ids: [ID!] = 7, valueOf: Int): Row }`);
  const { QueryResolver, Page, default: subgraph } = evaluate(code);
  const resolve = jest.fn(() => ({ constructor_: "mine", then_: 2 }));
  QueryResolver.prototype.toString_ = resolve;
  expect(await run(await subgraph, "{ toString { constructor then } }")).toEqual({
    data: { toString: { constructor: "mine", then: 2 } },
  });
  const [page, ...others] = resolve.mock.calls[0];
  expect(page).toBeInstanceOf(Page);
  expect([{ ...page }, ...others]).toEqual([{ size: 10, constructor_: "DOWN" }, ["7"], undefined]);
});

test("a subscription's event keeps its class", async () => {
  const { code } = await generate(
    "interface Pet { id: ID } type Dog implements Pet { id: ID } type Subscription { born: Pet }",
  );
  const source = "subscribe: async function* () { yield new Dog(); }";
  const { schema } = await evaluate(code.replace(/subscribe: \(\) => \{[^}]*\}/, source)).default;
  const stream = await subscribe({
    schema,
    document: parse("subscription { born { __typename } }"),
  });
  expect((await stream.next()).value).toEqual({ data: { born: { __typename: "Dog" } } });
});

test("the classes can go into a build of the user's own", async () => {
  const { Book } = evaluate((await generate('type Book @key(fields: "id") { id: ID! }')).code);
  expect((await buildSubgraph({ name: "mine", types: [Book] })).sdl).toContain(
    'type Book @key(fields: "id")',
  );
});

test("text stays text, and nothing in the code is invisible", async () => {
  const text =
    '*/ `${globalThis.hacked = 1}` "); globalThis.hacked = 1; ("\\ \u2028\u202e\u001b\u{e0041}\nnext';
  const written = JSON.stringify(text);
  const { code, schema } = await rebuild(`scalar Json
    directive @note(text: String) on FIELD_DEFINITION
    ${written} type Query { a(b: Json = { __proto__: { c: ${written} } }): Int @deprecated(reason: ${written}) @note(text: ${written}) }`);
  const { a } = schema.getQueryType().getFields();
  expect(schema.getQueryType().description).toBe(text);
  expect(a.deprecationReason).toBe(text);
  expect(a.astNode.directives[0].arguments[0].value.value).toBe(text);
  expect(Object.entries(a.args[0].defaultValue)).toEqual([["__proto__", { c: text }]]);
  expect(code).toMatch(/^[\n -~]*$/);
  expect(globalThis.hacked).toBeUndefined();
});

test("@cacheControl and @contact become subgraft's own only where they mean the same", async () => {
  const apollos =
    await rebuild(`extend schema @contact(name: "Us") directive @contact(name: String!) on SCHEMA
    directive @cacheControl(maxAge: Int) on FIELD_DEFINITION type Query { a: Int @cacheControl(maxAge: 5) }`);
  expect(apollos.code).toContain("@CacheControl({ maxAge: 5 })");
  expect(apollos.code).toContain('contact: { name: "Us" }');
  expect(apollos.sdl).toContain('@contact(name: "Us")');
  const own = await rebuild(
    'directive @cacheControl(ttl: String) on FIELD_DEFINITION type Query { a: Int @cacheControl(ttl: "1h") }',
  );
  expect(own.sdl).toContain('a: Int @cacheControl(ttl: "1h")');
});

test("one subgraph can be imported while the others keep their names for directives", async () => {
  const { a, b } = supergraphs["names that every subgraph has to share"];
  const { sdl } = await rebuild(a);
  expect(supergraphOf({ a: sdl, b })).toBe(supergraphOf({ a, b }));
  expect(sdl).toContain("b: Int @shareable");
});

test("@oneOf needs no definition, and is enforced", async () => {
  const subgraph = await rebuild(
    "input By @oneOf { a: Int, b: Int } type Query { find(by: By): Int }",
  );
  expect(messagesOf(await run(subgraph, "{ find(by: { a: 1, b: 2 }) }"))).toEqual([
    expect.stringContaining("exactly one key"),
  ]);
});

test.each([
  ["schema { query: Root } type Root { a: Int }", "The root type Root is now Query"],
  ['type Query { a: Int @provides(fields: "b") }', "@provides on Query.a is left out"],
  ["scalar Long type Query { a(b: Long = 9007199254740993): Int }", "Query.a(b:) has more digits"],
  [
    "scalar _FieldSet directive @index(on: _FieldSet) on OBJECT type Query { a: Int }",
    "@index(on:) is now a String",
  ],
  [`${federation("@authenticated")} type Query { a: Int @authenticated }`, 'access: "gateway"'],
  [
    `${federation("@key")} type A @key(fields: "a") { a: ID } extend type A @key(fields: "b") { b: ID }`,
    "A has keys on both",
  ],
])("a difference from the SDL is told: %#", async (sdl, note) => {
  expect((await rebuild(sdl)).notes).toEqual([expect.stringContaining(note)]);
});

describe("a schema that cannot be imported", () => {
  test.each([
    ["a syntax error", "type Query {\n  a: Int\n", /a\.graphql:3:1 {2}Syntax Error/],
    [
      "an unknown type",
      "type Query {\n  a: Nope\n}",
      /a\.graphql:2:6 {2}Unknown type Nope\n.*\n> 2 \| {3}a: Nope/,
    ],
    [
      "an unknown directive",
      `${federation()}type Query {\n  a: Int @shareable\n}`,
      /a\.graphql:3:11 {2}Unknown directive "@shareable"/,
    ],
    [
      "a type defined twice",
      "type A { a: Int }\ntype A { b: Int }",
      /a\.graphql:\d:6 .*only one type named "A"/,
    ],
    [
      "a wrong key",
      `${federation("@key")}type A\n  @key(fields: "b") { a: ID }`,
      /a\.graphql:[23]:\d+ .*Cannot query field "b"/,
    ],
    [
      "a wrong key in Federation 1",
      'type A\n  @key(fields: "b") { a: ID }',
      /a\.graphql:2:4 .*Cannot query field "b"/,
    ],
    [
      "an unfulfilled interface",
      "interface I { a: Int }\ntype A implements I { b: Int }",
      /a\.graphql:\d:\d+ .*I\.a/,
    ],
    [
      "a @oneOf field with a default",
      "input By @oneOf {\n  a: Int = null\n} type Query { a(by: By): Int }",
      /a\.graphql:2:3 {2}By\.a .* cannot have a default value/,
    ],
    [
      "a required @oneOf field, in an extension",
      "input By @oneOf { a: Int } extend input By { b: Int! } type Query { a(by: By): Int }",
      /By\.b .* must be nullable/,
    ],
    ...["{ a: null }", "{}", "{ a: 1, b: 2 }"].map((value) => [
      `the @oneOf default ${value}`,
      `input By @oneOf { a: Int, b: Int } input In { by: [By!] }
       type Query { a(in: In = { by: [{ a: 1 }, ${value}] }): Int }`,
      /a\.graphql:2:49 {2}By is a @oneOf input/,
    ]),
    [
      "a wrong default",
      "input I { a: Int }\ntype Query { a(i: I = { b: 1 }): Int }",
      /a\.graphql:2:16 .*Invalid default value/,
    ],
    ["a reserved name", "type Query {\n  __proto__: Int\n}", /a\.graphql:2:3 .*"__"/],
    [
      "a reserved type",
      "type Query {\n  a: _Any\n} scalar _Any",
      /a\.graphql:2:3 .*_Any, which is reserved/,
    ],
    [
      "an unknown version",
      `${federation("", "9.9")}type Query { a: Int }`,
      /a\.graphql:1:\d+ .*9\.9/,
    ],
    ["an operation", "query { a }", /a\.graphql:1:1 .*executable definition/],
    [
      "a supergraph",
      "type Query { a: Int }\nenum join__Graph { A }",
      /a\.graphql:2:6 .*is a supergraph/,
    ],
    ["nothing", " \n", /a\.graphql is empty/],
    ["introspection", '{ "data": { "__schema": {} } }', /is an introspection result/],
    ["broken JSON", '{ "data": ', /neither SDL nor valid JSON/],
    ["terminal escapes", "type Query { a: Nope } # \u001b[2J", /# \uFFFD\[2J/],
  ])("%s", async (_what, sdl, message) => {
    await expect(generate(sdl)).rejects.toMatchObject({
      exitCode: 1,
      message: expect.stringMatching(message),
    });
  });

  test("every fault is listed at once", async () => {
    const sdl = `${federation("@key")}type A @key(fields: "x") { a: ID }\ntype B @key(fields: "y") { b: ID }`;
    await expect(generate(sdl)).rejects.toThrow(/2 problems[^]*graphql:2:[^]*graphql:3:/);
  });
});
