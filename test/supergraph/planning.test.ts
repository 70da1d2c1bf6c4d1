import { testSupergraph } from "subgraft/testing";
import { fakeLogger, post } from "../server/clients";
import { serveShop } from "./served";
import { federated, refusal } from "./shop";

const sent = ({ fetches }, subgraph) =>
  fetches.filter((fetch) => fetch.subgraph === subgraph).map((f) => f.variables.representations);

describe("conditions", () => {
  let graph;
  beforeAll(async () => {
    graph = await testSupergraph([
      federated(
        "a",
        `type Query { item: Item note: Note }
         type Note { text: String item: Item @provides(fields: "name") }
         type Item @key(fields: "id") { id: ID! weight: Int name: String @external }`,
        { Item: { weight: 3, name: "provided" } },
      ),
      federated(
        "b",
        `type Item @key(fields: "id") {
           id: ID! name: String @shareable weight: Int @external cost: Int @requires(fields: "weight") }`,
        { Item: ({ weight }) => ({ cost: 10 * weight }) },
      ),
    ]);
  });

  test("a required field is fetched although the client leaves it out", async () => {
    const query = "query ($f: Boolean!) { item { weight @include(if: $f) cost } }";
    for (const [f, item] of [
      [false, { cost: 30 }],
      [true, { weight: 3, cost: 30 }],
    ]) {
      expect(await graph.execute(query, { variables: { f } })).toEqual({ data: { item } });
    }
  });

  test("a provided field may have one", async () => {
    const query = "query ($t: Boolean = true) { note { item { name @include(if: $t) } } }";
    expect(await graph.execute(query)).toEqual({ data: { note: { item: { name: "provided" } } } });
  });

  test("a field that is skipped once and asked for once is fetched", async () => {
    expect(await graph.execute("{ note { text @skip(if: true) text } }")).toEqual({
      data: { note: { text: "Note.text" } },
    });
  });

  test("another operation may use a condition's name for an input object", async () => {
    const { execute } = await testSupergraph([
      federated("a", "input Filter { n: Int } type Query { count(by: Filter): Int }"),
    ]);
    const query = `query A($x: Filter = { n: 2 }) { count(by: $x) }
      query B($x: Boolean!) { count @skip(if: $x) }`;
    expect(await execute(query, { operationName: "A" })).toEqual({ data: { count: 1 } });
  });

  test("a null is refused", async () => {
    const query = "query ($t: Boolean = true) { note @skip(if: $t) { text } }";
    const { errors, fetches } = await graph.execute(query, { variables: { t: null } });
    expect([errors[0].message, fetches]).toEqual([expect.stringMatching(/@skip must not/), []]);
  });

  test("@defer is answered in one piece", async () => {
    const query = `{ item { id ... @defer(label: "slow") { cost } ...W @defer } }
      fragment W on Item { weight }`;
    const result = await graph.execute(query, {
      headers: { accept: "multipart/mixed;deferSpec=20220824, application/json" },
    });
    expect(result).toEqual({ data: { item: { id: "1", cost: 30, weight: 3 } } });
    expect(JSON.stringify(result.fetches)).not.toContain("defer");
  });
});

test("an interface's field comes from the subgraph that overrides it", async () => {
  const graph = await testSupergraph([
    federated(
      "a",
      `type Query { feed: [Post] } interface Post { at: String }
       type Pic implements Post @key(fields: "id") { id: ID! at: String }`,
      { Pic: { at: "old" } },
    ),
    federated("b", 'type Pic @key(fields: "id") { id: ID! at: String @override(from: "a") }', {
      Pic: { at: "new" },
    }),
  ]);
  expect(await graph.execute("{ feed { at } }")).toEqual({
    data: { feed: [{ at: "new" }, { at: "new" }] },
  });
});

describe("an @interfaceObject", () => {
  let graph;
  beforeAll(async () => {
    const [book, toy] = [
      { __typename: "Book", id: "b", title: "Emma" },
      { __typename: "Toy", id: "t", title: "Top" },
    ];
    const implementation =
      'implements Good & Node & Titled @key(fields: "id") { id: ID! title: String }';
    graph = await testSupergraph([
      federated(
        "a",
        `type Query { book: Book goods: [Good] } type Book ${implementation} type Toy ${implementation}
         interface Node { id: ID! } interface Titled { title: String }
         interface Good implements Node @key(fields: "id") { id: ID! title: String }`,
        { Query: { book, goods: [book, toy] }, Good: ({ id }) => (id === "b" ? book : toy) },
      ),
      federated(
        "b",
        `type Query { best: Good }
         type Good @interfaceObject @key(fields: "id") {
           id: ID! rank: Int title: String @external slug: String @requires(fields: "title") }`,
        {
          Query: { best: { id: "t" } },
          Good: ({ id, title }) => ({ rank: id === "b" ? 1 : 2, slug: `/${title}` }),
        },
        ["interfaceObject"],
      ),
    ]);
  });

  test.each([
    ["{ best { ... on Node { id } rank } }", { best: { id: "t", rank: 2 } }],
    ["{ best { ... on Titled { title } } }", { best: { title: "Top" } }],
    ["{ book { rank } }", { book: { rank: 1 } }],
    ["{ goods { ... on Toy { slug } rank } }", { goods: [{ rank: 1 }, { slug: "/Top", rank: 2 }] }],
    ["{ best { ...F } } fragment F on Good { rank }", { best: { rank: 2 } }],
  ])("answers %s", async (query, data) => {
    expect(await graph.execute(query)).toEqual({ data });
  });
});

test("an @interfaceObject serves an interface that nothing implements, but for its type", async () => {
  const graph = await testSupergraph(
    [
      federated(
        "a",
        'type Query { none: [Ghost] } interface Ghost @key(fields: "id") { id: ID! }',
        {
          Query: { none: [] },
        },
      ),
      federated(
        "b",
        'type Query { one: Ghost } type Ghost @interfaceObject @key(fields: "id") { id: ID! age: Int }',
        undefined,
        ["interfaceObject"],
      ),
    ],
    { logger: fakeLogger() },
  );
  expect(await graph.execute("{ one { id age } none { id } }")).toEqual({
    data: { one: { id: "1", age: 1 }, none: [] },
  });
  expect(await graph.execute("{ one { __typename } }")).toMatchObject({
    data: { one: null },
    errors: [{ extensions: { code: "FIELD_NOT_FETCHED" } }],
  });
});

test("an implementation may narrow the type of a field that another subgraph requires", async () => {
  const graph = await testSupergraph([
    federated(
      "a",
      `type Query { pet: Pet } interface Pet { twin: Pet }
       type Cat implements Pet @key(fields: "id") { id: ID! twin: Cat lives: Int }`,
    ),
    federated(
      "b",
      `type Cat @key(fields: "id") {
         id: ID! twin: Cat @external odd: Int @requires(fields: "twin { id }") }`,
    ),
  ]);
  expect(await graph.execute("{ pet { twin { __typename ... on Cat { lives } } } }")).toEqual({
    data: { pet: { twin: { __typename: "Cat", lives: 1 } } },
  });
});

test("a shared field's value may have its fields in two subgraphs", async () => {
  const part = (field) =>
    `type P @key(fields: "id") { id: ID! c: C @shareable } type C { ${field}: Int }`;
  const graph = await testSupergraph([
    federated("a", 'type Query { p: P } type P @key(fields: "id") { id: ID! }'),
    federated("b", part("x"), { C: { x: 5 } }),
    federated("c", part("y"), { C: { y: 6 } }),
  ]);
  expect(await graph.execute("{ p { c { y } } }")).toEqual({ data: { p: { c: { y: 6 } } } });
  expect(await graph.execute("{ p { c { x y } } }")).toEqual({
    data: { p: { c: { x: 5, y: 6 } } },
  });
});

test("a chain of @requires may end in an alias", async () => {
  const graph = await testSupergraph([
    federated(
      "a",
      `type Query { post: Post } type Author @key(fields: "id") { id: ID! years: Int }
       type Post @key(fields: "id") { id: ID! early: Int @external late: Int @requires(fields: "early") }`,
      { Author: { years: 7 }, Post: ({ early }) => ({ late: early + 1 }) },
    ),
    federated(
      "b",
      `type Author @key(fields: "id") { id: ID! years: Int @external }
       type Post @key(fields: "id") {
         id: ID! author: Author early: Int @requires(fields: "author { years }") }`,
      { Post: ({ author }) => ({ early: 2 * author?.years }) },
    ),
  ]);
  expect(await graph.execute("{ post { a: late } }")).toEqual({ data: { post: { a: 15 } } });
});

test("one field is required with two sets of arguments, and asked for with a third", async () => {
  const price = "price(cur: String!): String";
  const graph = await testSupergraph([
    federated("a", `type Query { p: P } type P @key(fields: "id") { id: ID! ${price} }`, {
      P: { price: ({ cur }) => `1 ${cur}` },
    }),
    federated(
      "b",
      `type P @key(fields: "id") { id: ID! ${price} @external
         inA: String @requires(fields: "price(cur: \\"A\\")")
         inB: String @requires(fields: "price(cur: \\"B\\")") }`,
      { P: ({ price }) => ({ inA: price, inB: price }) },
    ),
  ]);
  expect(await graph.execute('{ p { inA inB price(cur: "C") } }')).toEqual({
    data: { p: { inA: "1 A", inB: "1 B", price: "1 C" } },
  });
});

describe("@fromContext", () => {
  let graph;
  beforeAll(async () => {
    const shops = [{ id: "EUR" }, { id: "USD" }, { id: "broken" }];
    graph = await testSupergraph([
      federated(
        "a",
        `type Query { shops: [Shop!]! }
         type Shop @key(fields: "id") @context(name: "shop") {
           id: ID! currency(upper: Boolean): String @external item: Item partner: Shop }
         type Item @key(fields: "id") {
           id: ID! name: String
           price(c: String @fromContext(field: "$shop { currency(upper: false) }")): String }`,
        {
          Query: { shops },
          Shop: { item: { id: "1" }, partner: { id: "GBP" } },
          Item: { price: ({ c }) => `1 ${c}` },
        },
        ["context", "fromContext"],
      ),
      federated("b", 'type Shop @key(fields: "id") { id: ID! currency(upper: Boolean): String }', {
        Shop: ({ id }) => ({
          currency: ({ upper }) =>
            id === "broken" ? Promise.reject(refusal("No.", "NO")) : upper ? id : id.toLowerCase(),
        }),
      }),
    ]);
  });

  test("gives one entity each ancestor's value, or its error", async () => {
    const query =
      "query ($context1: Boolean = true) { shops { item { name price } currency(upper: $context1) } }";
    const { data, errors } = await graph.execute(query);
    expect(data.shops.map(({ item, currency }) => [item.name, item.price, currency])).toEqual([
      ["Item.name", "1 eur", "EUR"],
      ["Item.name", "1 usd", "USD"],
      ["Item.name", null, null],
    ]);
    expect(errors.map(({ path }) => path.join("."))).toEqual([
      "shops.2.item.price",
      "shops.2.currency",
    ]);
  });

  test("takes the nearest ancestor", async () => {
    const { data } = await graph.execute("{ shops { partner { item { price } } } }");
    expect(data.shops[0]).toEqual({ partner: { item: { price: "1 gbp" } } });
  });
});

describe("requests to a subgraph", () => {
  const listOf = (ids) =>
    testSupergraph(
      [
        federated("a", 'type Query { items: [Item!]! } type Item @key(fields: "id") { id: ID! }', {
          Query: { items: ids.map((id) => ({ id })) },
        }),
        federated("b", 'type Item @key(fields: "id") { id: ID! size: Int next: Item }', {
          Item: ({ id = "1" }) => ({ size: id.length }),
        }),
      ],
      { planningTimeoutMs: 60_000 },
    );

  test("stay within its limit on representations", async () => {
    const ids = Array.from({ length: 25_001 }, (_, n) => String(n));
    const result = await (await listOf(ids)).execute("{ items { size } }");
    expect(result.errors).toBeUndefined();
    expect(result.data.items.map(({ size }) => size).join()).toBe(
      ids.map((id) => id.length).join(),
    );
    expect(sent(result, "b").map((list) => list.length)).toEqual([25_000, 1]);
  });

  test("stay within its limit on bytes", async () => {
    const ids = ["é", "ö", "ü"].map((letter) => letter.repeat(1_000_000));
    const result = await (await listOf(ids)).execute("{ items { size } }");
    expect(result.data.items).toEqual(Array(3).fill({ size: 1_000_000 }));
    expect(sent(result, "b").map((list) => list.length)).toEqual([2, 1]);
  });

  test("stay within its limit on tokens, however often a fragment is spread", async () => {
    const depth = (n) => (n === 0 ? "id" : `id size next { ${depth(n - 1)} }`);
    const spreads = Array.from({ length: 100 }, (_, n) => `n${n}: next { ...Deep }`);
    const query = `{ items { ${spreads.join(" ")} } } fragment Deep on Item { ${depth(32)} }`;
    const { data, errors } = await (await listOf(["1"])).execute(query);
    expect([errors, Object.keys(data.items[0]).length]).toEqual([undefined, 100]);
  });

  test("carry an entity once, from however many places", async () => {
    const graph = await listOf(["1", "22", "1"]);
    const result = await graph.execute("{ a: items { size } b: items { size } }");
    const items = [1, 2, 1].map((size) => ({ size }));
    expect(result).toEqual({ data: { a: items, b: items } });
    expect(sent(result, "b")).toEqual([["1", "22"].map((id) => ({ __typename: "Item", id }))]);
  });

  test("keep the client's literals and custom directives as written", async () => {
    const directive =
      "directive @upper(n: Int) on QUERY | FIELD | INLINE_FRAGMENT | FRAGMENT_SPREAD";
    const item = 'type Item @key(fields: "id") { id: ID!';
    const graph = await testSupergraph([
      federated("a", `${directive} type Query { item: Item } ${item} }`),
      federated("b", `${directive} scalar Any ${item} echo(value: Any): Int }`),
    ]);
    const { errors, fetches } = await graph.execute(
      "query Q($n: Int) @upper { item { id @upper(n: $n) ... @upper(n: 2) { echo(value: [1.0, RED]) } } }",
    );
    expect([errors, ...fetches.map(({ query }) => query.replace(/\s+/g, " "))]).toEqual([
      undefined,
      "query Q($n: Int) @upper { item { __typename id id_2: id @upper(n: $n) } }",
      expect.stringContaining("... @upper(n: 2) { echo(value: [1.0, RED]) }"),
    ]);
  });
});

describe("what clients may not see", () => {
  let graph;
  beforeAll(async () => {
    graph = await testSupergraph([
      federated(
        "a",
        `type Query { moods: [Mood] pets: [Pet] nobody: [Nobody] }
         enum Mood { GLAD SECRET @inaccessible }
         interface Pet { name: String } interface Nobody { name: String }
         type Cat implements Pet { name: String } type Hidden implements Pet @inaccessible { name: String }`,
        {
          Query: {
            moods: ["GLAD", "SECRET"],
            pets: [{ __typename: "Cat" }, { __typename: "Hidden" }],
            nobody: [],
          },
        },
      ),
    ]);
  });

  test("an @inaccessible value or type is an error that does not name it", async () => {
    const result = await graph.execute("{ moods pets { name } }");
    expect(result.data).toEqual({ moods: ["GLAD", null], pets: [{ name: "Cat.name" }, null] });
    expect(result.errors.map(({ path }) => path.join("."))).toEqual(["moods.1", "pets.1"]);
    expect(JSON.stringify(result.errors)).not.toMatch(/SECRET|Hidden/);
  });

  test("an interface that nothing implements can be asked for", async () => {
    expect(await graph.execute("{ nobody { __typename name } }")).toEqual({ data: { nobody: [] } });
  });
});

test("introspection is answered beside fetched fields, and inside a payload", async () => {
  const graph = await testSupergraph([
    federated(
      "a",
      "type Query { a: Int } type Mutation { change: Payload } type Payload { query: Query }",
    ),
    federated("b", "type Query { b: Int }"),
  ]);
  const query = `mutation ($name: String!) { change { query { __typename a b ...T } } }
    fragment T on Query { t: __type(name: $name) { kind } }`;
  expect(await graph.execute(query, { variables: { name: "Payload" } })).toEqual({
    data: { change: { query: { __typename: "Query", a: 1, b: 1, t: { kind: "OBJECT" } } } },
  });
});

test("a field that cannot be planned gets a plain error, and the log gets the reason", async () => {
  const logger = fakeLogger();
  const { gateway, supergraph } = await serveShop({ logger });
  // A supergraph that no composer checked: nothing leads to the subgraph of Product.reviews.
  await gateway.update(supergraph.sdl.replace('(graph: REVIEWS, key: "id")', "(graph: REVIEWS)"));
  const { body } = await post(gateway.url, "{ products { reviews { body } } user }");
  expect(body.errors).toEqual([
    {
      message: "The gateway found no way to fetch Query.products here.",
      path: ["products"],
      extensions: { code: "FIELD_NOT_FETCHED" },
    },
  ]);
  expect(logger.error.mock.calls).toEqual([
    [expect.stringMatching(/cannot plan the field products/)],
  ]);
});

test("planning stops at its time limit, and the gateway goes on", async () => {
  const { gateway } = await serveShop({ planningTimeoutMs: 1 });
  const fields = Array.from({ length: 900 }, (_, n) => `p${n}: products { name reviews { body } }`);
  const { status, body } = await post(gateway.url, `{ ${fields.join(" ")} }`);
  expect([status, body.errors[0].extensions]).toEqual([
    400,
    { code: "LIMIT_EXCEEDED", limit: "planningTimeoutMs" },
  ]);
  expect((await fetch(new URL("/health", gateway.url))).status).toBe(200);
});
