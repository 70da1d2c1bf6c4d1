import { ApolloServerPluginCacheControl } from "@apollo/server/plugin/cacheControl";
import { execute, parse } from "graphql";
import { addCacheTags, buildSubgraph, describeObject, describeQuery } from "subgraft";
import { ID } from "type-graphql";
import example from "../../docs/examples/caching/products";
import { fakeLogger, post, serve } from "./clients";

const entities = (typename, ids, fields, more = {}) => ({
  query: `query ($r: [_Any!]!) { _entities(representations: $r) { ... on ${typename} { ${fields} } } }`,
  variables: { r: ids.map((id) => ({ __typename: typename, id, ...more })) },
});

function library() {
  const tagged = (info, row) => (addCacheTags(info, [`row-${row.id}`], row), row);
  const author = describeObject("Author")
    .key("id")
    .cacheControl({ maxAge: 60 })
    .field("id", { type: () => ID })
    .resolveReference(({ id }, _context, info) =>
      id === "careless" ? addCacheTags(info, ["x"]) : tagged(info, { id }),
    );
  const book = describeObject("Book")
    .key("id")
    .cacheControl({ maxAge: 60 })
    .field("id", { type: () => ID })
    .field("weight", { type: () => Number, external: true })
    .field("postage", { type: () => Number, requires: "weight", resolve: (it) => it.weight })
    .field("title", {
      type: () => String,
      resolve: ({ id }, _args, _context, info) => (
        addCacheTags(info, [`title-${id}`, "titles"]),
        ""
      ),
    })
    .field("author", { type: () => author, foreignKey: "authorId" })
    .batchField("editors", {
      type: () => [author],
      roots: "id",
      resolve: (ids, _args, _context, info) => ids.map((id) => [tagged(info, { id: `e${id}` })]),
    })
    .batchField("careless", {
      type: () => String,
      nullable: true,
      resolve: (books, _args, _context, info) => books.map(() => addCacheTags(info, ["x"])),
    })
    .resolveReference(async ({ id }, _context, info) =>
      id === "none" ? null : tagged(info, { id, authorId: `a${id}` }),
    );
  const query = describeQuery()
    .field("book", { type: () => book, resolve: () => ({ id: "1", authorId: "a1" }) })
    .field("bad", {
      type: () => String,
      resolve: (_root, _args, _context, info) => addCacheTags(info, "x"),
    });
  return buildSubgraph({ name: "library", types: [query] });
}

describe.each([
  ["the direct route", {}],
  ["a plugin", { plugins: [{}] }],
  ["Apollo's cache-control plugin", { plugins: [ApolloServerPluginCacheControl()] }],
  ["graphql-js", { compile: false, limits: { resultValues: Infinity } }],
])("with %s", (_, options) => {
  let ask;
  beforeEach(async () => {
    const { url } = await serve(await library(), { ...options, logger: fakeLogger() });
    ask = async (request) => (await post(url, request)).body;
  });

  test("each entity gets the tags of its own rows and fields, in the order of the request", async () => {
    const request = entities(
      "Book",
      ["1", "none", "2", "1"],
      "postage title author { id } editors { id }",
      { weight: 2 },
    );
    const of = (id) => [`row-${id}`, `row-a${id}`, `row-e${id}`, `title-${id}`, "titles"];
    for (let run = 0; run < 4; run++) {
      const { errors, extensions } = await ask(request);
      expect([errors, Object.keys(extensions)]).toEqual([undefined, ["apolloEntityCacheTags"]]);
      expect(extensions.apolloEntityCacheTags.map((tags) => tags.sort())).toEqual([
        of(1),
        [],
        of(2),
        of(1),
      ]);
    }
  });

  test("a root result gets one list, and a response without tags gets no extensions", async () => {
    expect((await ask("{ book { title again: title author { id } } }")).extensions).toEqual({
      apolloCacheTags: ["title-1", "titles", "row-a1"],
    });
    expect(await ask("{ book { id } }")).toEqual({ data: { book: { id: "1" } } });
  });

  test.each([
    [entities("Author", ["careless"], "id"), /Query._entities cannot tell which entity to tag/],
    ["{ book { careless } }", /Book.careless cannot tell which entity to tag/],
    ["{ bad }", /Query.bad takes an array of strings/],
  ])("misuse is an error: %j", async (request, message) => {
    expect((await ask(request)).errors[0].message).toMatch(message);
  });
});

test("a long list of entities keeps its tags", async () => {
  const { url } = await serve(await library(), { logger: fakeLogger() });
  const ids = Array.from({ length: 1300 }, (_, id) => String(id));
  const { body } = await post(url, entities("Author", ids, "id"));
  expect(body.extensions.apolloEntityCacheTags).toEqual(ids.map((id) => [`row-${id}`]));
});

test("tags do nothing on another executor", async () => {
  const subgraph = await library();
  const result = await execute({ schema: subgraph.schema, document: parse("{ book { title } }") });
  expect(result).toEqual({ data: { book: { title: "" } } });
});

test("the manual's example sends its hints and tags", async () => {
  const { url } = await serve(await example);
  const answer = async (request) => {
    const { headers, body } = await post(url, request);
    return [headers.get("cache-control"), body.extensions];
  };
  expect(await answer("{ offers { id } }")).toEqual([
    "max-age=10, public",
    { apolloCacheTags: ["offers"] },
  ]);
  expect(await answer(entities("Product", ["2", "1"], "price"))).toEqual([
    "max-age=30, public",
    { apolloEntityCacheTags: [["brand-zenith"], ["brand-acme"]] },
  ]);
});
