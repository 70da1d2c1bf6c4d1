// Fields and types that several subgraphs declare, each in its own way.
import { testSupergraph } from "subgraft/testing";
import { afterTest, fakeLogger } from "../server/clients";
import { federated } from "./shop";

let logger;
const asked = ({ fetches }) => fetches.map(({ subgraph }) => subgraph);

/** Each subgraph is its types and its mocks. */
async function graphOf(subgraphs) {
  logger = fakeLogger();
  const graph = await testSupergraph(
    Object.entries(subgraphs).map(([name, [types, mocks]]) =>
      federated(name, types, mocks, ["interfaceObject"]),
    ),
    { logger },
  );
  afterTest(() => graph.stop());
  return graph;
}

describe("a field with @requires on a stub", () => {
  const stub = (queries, sharing = "@shareable") => [
    `type Query { ${queries} }
     type Item @key(fields: "id", resolvable: false) {
       id: ID! weight: Int @external heavy: String ${sharing} @requires(fields: "weight") }`,
    {
      Query: { item: { id: "1" }, weighed: { id: "1", weight: 70 } },
      Item: ({ weight }) => ({ heavy: `a: ${weight}` }),
    },
  ];
  const owner = (more = "") => [
    `type Item @key(fields: "id") { id: ID! weight: Int @shareable ${more} }`,
    { Item: more ? { weight: 50, heavy: "b" } : { weight: 50 } },
  ];
  const weighed = 'weighed: Item @provides(fields: "weight")';

  test("comes from another copy", async () => {
    const graph = await graphOf({
      a: stub("item: Item " + weighed),
      b: owner("heavy: String @shareable"),
    });
    expect(await graph.execute("{ item { heavy } }")).toEqual({ data: { item: { heavy: "b" } } });
  });

  test("that has no other copy is sent only where its values are provided", async () => {
    const graph = await graphOf({ a: stub("item: Item " + weighed, ""), b: owner() });
    const { data, errors } = await graph.execute("{ item { id heavy } weighed { heavy } }");
    expect(data).toEqual({ item: { id: "1", heavy: null }, weighed: { heavy: "a: 70" } });
    expect(errors).toMatchObject([
      { path: ["item", "heavy"], extensions: { code: "FIELD_NOT_FETCHED" } },
    ]);
    expect(logger.error.mock.calls).toEqual([
      [expect.stringMatching(/Item.heavy needs values .* "a". Give Item a resolvable @key/)],
    ]);
  });

  test("is used with provided values if no key leads to the other copy", async () => {
    const graph = await graphOf({
      a: stub("item: Int " + weighed),
      b: [
        `type Item @key(fields: "sku") { sku: ID! @inaccessible weight: Int @shareable heavy: String @shareable }`,
      ],
    });
    expect((await graph.execute("{ weighed { heavy } }")).data).toEqual({
      weighed: { heavy: "a: 70" },
    });
  });
});

test("a copy that needs no values is preferred to one that does", async () => {
  const item = (fields) => `type Item @key(fields: "id") { id: ID! ${fields} }`;
  const graph = await graphOf({
    a: [
      `type Query { item: Item } ${item('gross: Int @external net: Int @shareable @requires(fields: "gross")')}`,
    ],
    b: [item("gross: Int")],
    c: [item("net: Int @shareable"), { Item: { net: 100 } }],
  });
  const result = await graph.execute("{ item { net } }");
  expect(result).toEqual({ data: { item: { net: 100 } } });
  expect(asked(result)).toEqual(["a", "c"]);
});

describe("a copy whose values cannot be had gives way to another", () => {
  const type = (name, fields, key = '"id"') =>
    `type ${name} @key(fields: ${key}) { id: ID! ${fields} }`;
  const stub = (name, fields) => type(name, fields, '"id", resolvable: false');
  const apart = (fields) => `type Item @key(fields: "sku") { sku: ID! @inaccessible ${fields} }`;
  const needing = (value, field = "heavy") =>
    `${value}: Int @external ${field}: String @shareable @requires(fields: "${value}")`;
  const giving = (name, value) => ({
    [name]: (sent) => ({ heavy: `${value} ${sent[value]}`, fee: `fee ${sent[value]}` }),
  });

  async function expectData(subgraphs, query, data) {
    expect(await (await graphOf(subgraphs)).execute(query)).toEqual({ data });
    expect(logger.error).not.toHaveBeenCalled();
  }

  test("if no key leads to them, while a sound copy of another field is kept", () =>
    expectData(
      {
        a: [
          `type Query { item: Item } ${type("Item", `${needing("weight")} ${needing("size", "fee")}`)}`,
          giving("Item", "size"),
        ],
        b: [apart("weight: Int @inaccessible fee: String @shareable")],
        c: [type("Item", needing("size")), giving("Item", "size")],
        d: [type("Item", "size: Int"), { Item: { size: 3 } }],
      },
      "{ item { fee heavy } }",
      { item: { fee: "fee 3", heavy: "size 3" } },
    ));

  test("if the other is being overridden", () =>
    expectData(
      {
        a: [`type Query { item: Item } ${stub("Item", needing("weight"))}`],
        b: [type("Item", "weight: Int heavy: String @shareable"), { Item: { heavy: "b" } }],
        c: [type("Item", 'heavy: String @shareable @override(from: "b", label: "beta")')],
      },
      "{ item { heavy } }",
      { item: { heavy: "b" } },
    ));

  test("if both are on stubs, and the other's values are provided", () =>
    expectData(
      {
        a: [`type Query { item: Item @shareable } ${stub("Item", needing("weight"))}`],
        b: [type("Item", "weight: Int @shareable")],
        c: [
          `type Query { item: Item @shareable @provides(fields: "weight") } ${stub("Item", needing("weight"))}`,
          { Query: { item: { weight: 70 } }, ...giving("Item", "weight") },
        ],
      },
      "{ item { heavy } }",
      { item: { heavy: "weight 70" } },
    ));

  test("even if another field of the query has to use its worse copy", () =>
    expectData(
      {
        a: [
          `type Query { item: Item } ${type("Item", `${needing("weight")} part: Part`)}
           ${stub("Part", needing("weight"))}`,
          giving("Item", "weight"),
        ],
        b: [
          `${type("Item", "weight: Int")} ${type("Part", "weight: Int heavy: String @shareable")}`,
          { Item: { weight: 50 }, Part: { heavy: "b" } },
        ],
        c: [apart("heavy: String @shareable")],
      },
      "{ item { heavy part { heavy } } }",
      { item: { heavy: "weight 50", part: { heavy: "b" } } },
    ));
});

describe.each([true, false])("@provides on an @interfaceObject with resolvable: %p", (flag) => {
  const subgraphs = {
    a: [
      `type Query { pick: Media @provides(fields: "title") shelf: Shelf @provides(fields: "top { title }") }
       type Shelf { top: Media }
       type Media @key(fields: "id", resolvable: ${flag}) @interfaceObject { id: ID! title: String @external }`,
      { Media: { title: "Emma" } },
    ],
    b: [
      `interface Media @key(fields: "id") { id: ID! title: String }
       type Book implements Media @key(fields: "id") { id: ID! title: String @shareable pages: Int }`,
      { Media: { __typename: "Book" }, Book: { title: "Emma", pages: 474 } },
    ],
  };

  test.each([
    ["title", { title: "Emma" }, ["a"]],
    ["title ... on Book { pages }", { title: "Emma", pages: 474 }, ["a", "b"]],
    ["... on Book { title }", { title: "Emma" }, ["a", "b"]],
  ])("answers %s", async (selection, media, expected) => {
    const graph = await graphOf(subgraphs);
    for (const [query, data] of [
      [`{ pick { ${selection} } }`, { pick: media }],
      [`{ shelf { top { ${selection} } } }`, { shelf: { top: media } }],
    ]) {
      const result = await graph.execute(query);
      expect(result).toEqual({ data });
      expect([...new Set(asked(result))]).toEqual(expected);
    }
  });
});

test("a copy may return one member of the union that another returns", async () => {
  const page = (type) => `type Page @key(fields: "id") { id: ID! top: ${type} @shareable }
    type Text @shareable { body: String } union Block = Text`;
  const graph = await graphOf({
    a: [
      `type Query { page: Page } ${page("Block")} | Video type Video { url: String }`,
      { Page: { top: { __typename: "Video" } } },
    ],
    b: [`type Query { draft: Page } ${page("Text")}`],
  });
  const selection = "{ top { ... on Video { url } ... on Text { body } } }";
  expect(await graph.execute(`{ page ${selection} draft ${selection} }`)).toEqual({
    data: { page: { top: { url: "Video.url" } }, draft: { top: { body: "Text.body" } } },
  });
});

describe("an @interfaceObject with no resolvable key", () => {
  const subgraphs = {
    a: [
      `type Query { pick: Media }
       type Media @key(fields: "id", resolvable: false) @interfaceObject { id: ID! }`,
      { Query: { pick: { id: "7" } } },
    ],
    b: [
      `interface Media @key(fields: "id") { id: ID! }
       type Book implements Media @key(fields: "id") { id: ID! title: String }
       type Film implements Media @key(fields: "id") { id: ID! }`,
      { Media: { __typename: "Book" }, Book: { title: "Emma" } },
    ],
  };

  test.each([
    ["... on Book { bookId: id title }", { bookId: "7", title: "Emma" }],
    ["... on Book { id: title title: id }", { id: "Emma", title: "7" }],
    ["... on Film { filmId: id } ... on Book { id }", { id: "7" }],
  ])("answers %s", async (selection, pick) => {
    const result = await (await graphOf(subgraphs)).execute(`{ pick { ${selection} } }`);
    expect(result).toEqual({ data: { pick } });
    expect(asked(result)).toEqual(["a", "b"]);
  });
});

describe("@provides through an abstract type", () => {
  const graphWith = (returned, provides) =>
    graphOf({
      a: [
        `type Query { featured: ${returned} @provides(fields: "${provides}") plain: ${returned} }
         union Pick = Album
         interface Item { id: ID! artist: Artist }
         type Album implements Item @key(fields: "id") { id: ID! artist: Artist @external }
         type Artist @key(fields: "id") { id: ID! name: String @external }`,
        { Artist: { name: "provided" } },
      ],
      b: [
        `type Album @key(fields: "id") { id: ID! artist: Artist @shareable }
         type Artist @key(fields: "id") { id: ID! name: String @shareable }`,
        { Artist: { name: "owned" } },
      ],
    });

  test.each([
    ["Item", "artist { name }"],
    ["Item", "... on Album { artist { name } }"],
    ["Pick", "... on Album { artist { name } }"],
  ])("on %s, of %s, saves the fetch however the field is selected", async (returned, provides) => {
    const graph = await graphWith(returned, provides);
    const conditions = ["... on Album", "... on Item", ...(returned === "Item" ? ["..."] : [])];
    for (const condition of conditions) {
      const selection = `{ ${condition} { artist { name } } }`;
      const result = await graph.execute(`{ featured ${selection} }`);
      expect(result).toEqual({ data: { featured: { artist: { name: "provided" } } } });
      expect(asked(result)).toEqual(["a"]);
      expect((await graph.execute(`{ plain ${selection} }`)).data.plain.artist.name).toBe("owned");
    }
  });
});

test("of a shared field's copies, only the one that provides an interface's fields is asked", async () => {
  const shelf = (provides, sharing) => `
    type Query { shelf: Holder @shareable ${provides} }
    interface Holder { id: ID! works: [Work] }
    interface Work { title: String year: Int }
    type Shelf implements Holder @key(fields: "id") { id: ID! works: [Work] ${sharing} }
    type Album implements Work { title: String ${sharing} year: Int ${sharing} }
    type Single implements Work { title: String ${sharing} year: Int ${sharing} }`;
  const graph = await graphOf({
    a: [
      shelf('@provides(fields: "works { title year }")', "@external") +
        " extend type Query { other: Int }",
    ],
    b: [shelf("", "@shareable")],
  });
  const result = await graph.execute("{ other shelf { id works { title year } } }");
  expect(result.errors).toBeUndefined();
  expect(asked(result)).toEqual(["a"]);
});

describe.each([
  ["a union", (members) => [`union Block = ${members.join(" | ")}`, ""]],
  ["an interface", () => ["interface Block { kind: String }", "implements Block"]],
])("a shared field that returns %s whose members differ", (_title, declare) => {
  const fields = { Text: "body", Video: "url", Poll: "question" };
  function pages(root, members, more = "") {
    const [abstract, implementing] = declare(members);
    const types = members.map(
      (name) =>
        `type ${name} ${implementing} @shareable { kind: String ${fields[name]}: String ${name === "Text" ? more : ""} }`,
    );
    const blocks = members.map((__typename) => ({ __typename }));
    return [
      `type Query { ${root}: Page } ${abstract} ${types.join(" ")}
       type Page @key(fields: "id") { id: ID! blocks: [Block] @shareable }`,
      { Page: { blocks } },
    ];
  }

  test("gives the members of the copy that is asked", async () => {
    const graph = await graphOf({
      a: pages("page", ["Text", "Video"]),
      b: pages("draft", ["Text"]),
    });
    const selection = "{ blocks { ... on Video { url } } }";
    const result = await graph.execute(`{ page ${selection} draft ${selection} }`);
    expect(result).toEqual({
      data: { page: { blocks: [{}, { url: "Video.url" }] }, draft: { blocks: [{}] } },
    });
    expect(asked(result).sort()).toEqual(["a", "b"]);
  });

  test("does so if each copy has a member of its own", async () => {
    const graph = await graphOf({
      a: pages("page", ["Text", "Video"]),
      b: pages("draft", ["Text", "Poll"]),
    });
    const selection = "{ blocks { ... on Video { url } ... on Poll { question } } }";
    expect(await graph.execute(`{ page ${selection} draft ${selection} }`)).toEqual({
      data: {
        page: { blocks: [{}, { url: "Video.url" }] },
        draft: { blocks: [{}, { question: "Poll.question" }] },
      },
    });
  });

  const both = "{ page { blocks { ... on Text { font color } ... on Video { url } } } }";
  const text = { font: "Text.font", color: "Text.color" };

  test("and if both copies have to be asked", async () => {
    const [types] = pages("draft", ["Text"], "color: String");
    const graph = await graphOf({
      a: pages("page", ["Text", "Video"], "font: String"),
      b: [types, { Page: { blocks: [{ __typename: "Text" }, null] } }],
    });
    expect(await graph.execute(both)).toEqual({
      data: { page: { blocks: [text, { url: "Video.url" }] } },
    });
  });

  test("never mixes two objects that they give for one place", async () => {
    const graph = await graphOf({
      a: pages("page", ["Text", "Video"], "font: String"),
      b: pages("draft", ["Text", "Poll"], "color: String"),
    });
    expect(await graph.execute(both)).toMatchObject({
      data: { page: { blocks: [text, null] } },
      errors: [{ path: ["page", "blocks", 1], extensions: { code: "SUBGRAPH_BAD_RESPONSE" } }],
    });
  });
});
