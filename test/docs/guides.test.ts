// The examples of the guides, asked what the guides ask them.
import { readFileSync } from "node:fs";
import { SignJWT } from "jose";
import { testSubgraph } from "subgraft/testing";
import codes from "../../docs/examples/errors/codes";
import photos from "../../docs/examples/files/photos";
import container from "../../docs/examples/middleware/container";
import timing from "../../docs/examples/middleware/timing";
import books, { serverOptions as bookOptions } from "../../docs/examples/queries/books";
import readme from "../../docs/examples/readme/product";
import counts from "../../docs/examples/relations/counts";
import notes, { serverOptions as noteOptions } from "../../docs/examples/sign-in/subgraph";
import { signToken } from "../../docs/examples/sign-in/tokens";
import reviews from "../../docs/examples/subscriptions/reviews";
import { entities, run } from "../support/subgraphs";

// The example imports it as an ESM project must, by a name that Jest does not resolve.
jest.mock(
  "../../docs/examples/sign-in/tokens.js",
  () => jest.requireActual("../../docs/examples/sign-in/tokens"),
  { virtual: true },
);

const blocksOf = (guide, language) =>
  [...readFileSync(`docs/guides/${guide}.md`, "utf8").matchAll(/```(\w+)\n([^]*?)```/g)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
const codesOf = ({ errors }) => errors?.map(({ extensions }) => extensions.code);

test("README: two products and their lists take two calls", async () => {
  const db = {
    productsWithIds: jest.fn(async (ids) => ids.map((id) => ({ id, stock: null }))),
    variantsOf: jest.fn(async () => [{ productId: "2", color: "red" }]),
  };
  const sent = ["1", "2"].map((id) => ({ __typename: "Product", id }));
  const { rows } = await entities(await readme, sent, "... on Product { variants { color } }", {
    db,
  });
  expect(rows).toEqual([{ variants: [] }, { variants: [{ color: "red" }] }]);
  expect([db.productsWithIds.mock.calls, db.variantsOf.mock.calls]).toEqual([
    [[["1", "2"]]],
    [[["1", "2"]]],
  ]);
});

test("queries: each operation gets the answer that follows it", async () => {
  const subgraph = testSubgraph(books, bookOptions);
  const answers = [];
  for (const operation of blocksOf("queries", "graphql"))
    answers.push(await subgraph.execute(operation));
  expect(answers).toEqual(blocksOf("queries", "json").map((text) => JSON.parse(text)));
  const headers = { "accept-language": "fr" };
  expect(
    await subgraph.execute("{ books { url } none: books(genre: POETRY) { id } }", { headers }),
  ).toEqual({
    data: { books: [{ url: "/fr/books/1" }, { url: "/fr/books/2" }], none: [] },
  });
});

test("relations: each count goes to its product, and one without rows gets 0", async () => {
  const sql = async () => [{ productId: "2", count: 3 }];
  const sent = ["1", "2"].map((id) => ({ __typename: "Product", id }));
  const { rows } = await entities(await counts, sent, "... on Product { reviewCount }", { sql });
  expect(rows).toEqual([{ reviewCount: 0 }, { reviewCount: 3 }]);
});

describe("sign-in", () => {
  beforeAll(() => void (process.env.TOKEN_SECRET = "s".repeat(32)));
  afterAll(() => delete process.env.TOKEN_SECRET);
  const subgraph = testSubgraph(notes, noteOptions);
  const ask = (query, token) =>
    subgraph.execute(query, { headers: token ? { authorization: `Bearer ${token}` } : {} });

  test.each([
    [undefined, null, null, null, ["UNAUTHENTICATED", "UNAUTHENTICATED", "FORBIDDEN"]],
    [{ id: "ada", scopes: [] }, [{ id: "1" }], null, { id: "1" }, ["FORBIDDEN"]],
    [{ id: "ben", scopes: ["admin"] }, [{ id: "2" }], 2, null, ["FORBIDDEN"]],
  ])("%j sees what the guards allow", async (viewer, myNotes, noteCount, note, denied) => {
    const token = viewer && (await signToken(viewer));
    const result = await ask("{ myNotes { id } noteCount note(id: 1) { id } }", token);
    expect(result.data).toEqual({ myNotes, noteCount, note });
    expect(codesOf(result).sort()).toEqual(denied.sort());
  });

  test.each([
    ["another key", "k", "1h", "notes"],
    ["a time that has passed", "s", "-1h", "notes"],
    ["another audience", "s", "1h", "mail"],
  ])("a token with %s gets 401", async (_, letter, expiry, aud) => {
    const token = await new SignJWT({ sub: "ada", aud })
      .setProtectedHeader({ alg: "HS256" })
      .setExpirationTime(expiry)
      .sign(new TextEncoder().encode(letter.repeat(32)));
    const result = await ask("{ myNotes { id } }", token);
    expect([result.status, codesOf(result)]).toEqual([401, ["UNAUTHENTICATED"]]);
  });
});

test("errors: a GraphQLError is not masked", async () => {
  const result = await testSubgraph(codes, { maskErrors: true }).execute(
    "mutation { cancelOrder(id: 1) }",
  );
  expect(result).toMatchObject(JSON.parse(blocksOf("errors", "json")[0]));
});

test("middleware: one times the resolver, and one changes its result", async () => {
  const log = jest.spyOn(console, "log").mockImplementation(() => {});
  expect(await run(await timing, "{ greeting }")).toEqual({ data: { greeting: "HELLO" } });
  expect(log.mock.calls).toEqual([[expect.stringMatching(/^Query\.greeting took [\d.]+ ms$/)]]);
  log.mockRestore();
});

test("middleware: the container serves a constructor, a static method and a middleware", async () => {
  const log = jest.spyOn(console, "log").mockImplementation(() => {});
  expect((await run(await container, "{ users { name } }")).data.users).toEqual([{ name: "Ada" }]);
  const sent = [{ __typename: "User", id: "1" }];
  expect((await entities(await container, sent, "... on User { name }")).rows).toEqual([
    { name: "Ada" },
  ]);
  expect(log.mock.calls).toEqual([["users"], ["_entities"]]);
  log.mockRestore();
});

test("subscriptions: a subscriber gets the events of its product that pass its filter", async () => {
  const subgraph = testSubgraph(reviews);
  const all = await subgraph.subscribe("subscription { reviewAdded(productId: 1) { rating } }");
  const low = await subgraph.subscribe("subscription { complaintAdded(productId: 1) { rating } }");
  for (const args of [
    "productId: 2, rating: 2",
    "productId: 1, rating: 5",
    "productId: 1, rating: 1",
  ])
    await subgraph.execute(`mutation { addReview(${args}) { rating } }`);
  expect((await all.take(2)).map(({ data }) => data.reviewAdded.rating)).toEqual([5, 1]);
  expect(await low.take(1)).toEqual([{ data: { complaintAdded: { rating: 1 } } }]);
  expect((await subgraph.execute("{ reviews { rating } }")).data.reviews).toHaveLength(3);
  await subgraph.stop();
});

test("files: only the uploader can add a file, once it is there and if it is small", async () => {
  const sizes = new Map();
  const storage = {
    signUrl: async (method, key) => `${method} ${key}`,
    sizeOf: async (key) => sizes.get(key),
  };
  const as = async (userId, mutation) =>
    run(await photos, `mutation { ${mutation} }`, { userId, storage });
  expect(codesOf(await as(undefined, "startUpload { key }"))).toEqual(["UNAUTHENTICATED"]);
  const { key, url } = (await as("ada", "startUpload { key url }")).data.startUpload;
  expect(url).toBe(`PUT ${key}`);

  const add = `addPhoto(key: "${key}") { url }`;
  expect(codesOf(await as("ada", add))).toEqual(["BAD_USER_INPUT"]);
  sizes.set(key, 6_000_000);
  expect(codesOf(await as("ada", add))).toEqual(["BAD_USER_INPUT"]);
  sizes.set(key, 1_000);
  expect(codesOf(await as("ben", add))).toEqual(["BAD_USER_INPUT"]);
  expect(await as("ada", add)).toEqual({ data: { addPhoto: { url: `GET ${key}` } } });
});
