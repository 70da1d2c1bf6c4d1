import { composeSupergraph } from "subgraft/supergraph";
import payroll from "../../docs/examples/access/payroll";
import payload from "../../docs/examples/build/payload";
import transform from "../../docs/examples/build/transform";
import typed from "../../docs/examples/descriptors/typed";
import custom from "../../docs/examples/directives/custom";
import selectors from "../../docs/examples/directives/selectors";
import { catalog, links } from "../../docs/examples/entities/interfaces";
import keys from "../../docs/examples/entities/keys";
import requires from "../../docs/examples/entities/requires";
import dates from "../../docs/examples/migrating/dates";
import recipe from "../../docs/examples/migrating/recipe";
import profile from "../../docs/examples/partial-updates/profile";
import books from "../../docs/examples/typed/books";
import { entities, run } from "../support/subgraphs";

test("build: the transform's argument is served and published", async () => {
  const { data } = await run(await transform, "{ greeting(length: 5) _service { sdl } }");
  expect(data.greeting).toBe("Hello");
  expect(data._service.sdl).toContain("greeting(length: Int = 80): String!\n");
});

test("build: a payload's query sees what the mutation did", async () => {
  const mutation = 'mutation { addNote(note: "b") { query { notes } } }';
  expect(await run(await payload, mutation, { notes: ["a"] })).toEqual({
    data: { addNote: { query: { notes: ["a", "b"] } } },
  });
  expect((await payload).sdl).toContain("query: Query!");
});

test("entities: each key goes to its resolver", async () => {
  const row = { id: "1", sku: "k", variation: { id: "red" } };
  const products = { withIds: jest.fn(async () => [row]), withSku: jest.fn(async () => row) };
  const all = [{ id: "1" }, { id: "2" }, { sku: "k", variation: { id: "red" } }];
  const { rows } = await entities(
    await keys,
    all.map((key) => ({ __typename: "Product", ...key })),
    "... on Product { id }",
    { products },
  );
  expect(rows).toEqual([{ id: "1" }, null, { id: "1" }]);
  expect(products.withIds.mock.calls).toEqual([[["1", "2"]]]);
  expect(products.withSku.mock.calls).toEqual([["k", "red"]]);
});

test("entities: a required value reaches the getter", async () => {
  const sent = [{ __typename: "Product", id: "1", weight: 3 }];
  const { rows } = await entities(await requires, sent, "... on Product { shipping }");
  expect(rows).toEqual([{ shipping: 1.5 }]);
});

test("entities: both sides of an interface answer", async () => {
  const sent = [{ __typename: "Media", id: "1" }];
  const owned = await entities(await catalog, sent, "__typename ... on Book { pages }");
  const linked = await entities(await links, sent, "__typename ... on Media { link }");
  expect(owned.rows).toEqual([{ __typename: "Book", pages: 320 }]);
  expect(linked.rows).toEqual([{ __typename: "Media", link: "/media/1" }]);
});

test("directives: the selector prints schema names", async () => {
  expect((await selectors).sdl).toContain('@key(fields: "sku variation { id }")');
});

test("directives: the custom directive reaches the supergraph", async () => {
  const { sdl } = await composeSupergraph([
    { name: "billing", sdl: (await custom).sdl, url: "http://127.0.0.1:1" },
    { name: "other", sdl: "type Query { a: Int }", url: "http://127.0.0.1:2" },
  ]);
  expect(sdl).toContain('@audit(team: "billing")');
});

test("descriptors: the typed example ranks by the karma that was sent", async () => {
  const context = { findUser: async (id) => ({ id, karma: 0 }) };
  const sent = [{ __typename: "User", id: "1", karma: 101 }];
  const { rows } = await entities(await typed, sent, "... on User { rank }", context);
  expect(rows).toEqual([{ rank: "veteran" }]);
  expect((await typed).sdl).toContain("type PageInfo @shareable");
});

test.each([
  [undefined, null, "UNAUTHENTICATED"],
  [{ scopes: ["payroll"] }, { salary: null }, "FORBIDDEN"],
  [{ scopes: ["payroll", "read"] }, { salary: 50_000 }, undefined],
  [{ scopes: ["admin"] }, { salary: 50_000 }, undefined],
])("access: the user %j gets %j", async (user, row, code) => {
  const sent = [{ __typename: "Employee", id: "1" }];
  const { rows, errors } = await entities(await payroll, sent, "... on Employee { salary }", {
    user,
  });
  expect([rows[0], errors[0]?.extensions.code]).toEqual([row, code]);
});

test.each([
  ["{}", { name: "Ada", bio: "Hi" }, false],
  ["{ bio: null }", { name: "Ada", bio: null }, false],
  ['{ name: "Al" }', { name: "Al", bio: "Hi" }, false],
  ['{ name: "A" }', { name: "Ada", bio: "Hi" }, true],
  ["{ name: null, bio: null }", { name: "Ada", bio: "Hi" }, true],
])("partial updates: the patch %s leaves %j", async (patch, after, refused) => {
  const me = { name: "Ada", bio: "Hi" };
  const reply = await run(await profile, `mutation { updateProfile(patch: ${patch}) { name } }`, {
    me,
  });
  expect([me, "errors" in reply]).toEqual([after, refused]);
});

test("migrating: a key written as a string has a reference resolver", async () => {
  const { rows } = await entities(
    await recipe,
    [{ __typename: "User", id: "1" }],
    "... on User { name }",
  );
  expect(rows).toEqual([{ name: "Ada" }]);
});

test("migrating: a Date keeps the name DateTime", async () => {
  expect((await dates).sdl).toContain("now: DateTime!");
});

test("typed: plain rows serve the classes", async () => {
  expect(await run(await books, "{ book(id: 1) { pages author { books { title } } } }")).toEqual({
    data: { book: { pages: null, author: { books: [{ title: "Emma" }] } } },
  });
  const { rows } = await entities(
    await books,
    [{ __typename: "Book", id: "1" }],
    "... on Book { title }",
  );
  expect(rows).toEqual([{ title: "Emma" }]);
  expect((await books).warnings).toEqual([]);
});
