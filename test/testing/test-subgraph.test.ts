import { deepStrictEqual } from "node:assert";
import { Server } from "node:net";
import { parse } from "graphql";
import { testSubgraph } from "subgraft/testing";
import { addReview, buildShop, passSource, refusal } from "../supergraph/shop";

let shop;
beforeEach(async () => {
  shop = await buildShop();
});

const product = (id) => ({ __typename: "Product", id });

test("a result compares with a literal, in Jest and in node:assert, and takes no port", async () => {
  const listen = jest.spyOn(Server.prototype, "listen");
  const result = await testSubgraph(shop.products).execute("{ products { id } }");
  const expected = { data: { products: [{ id: "1" }, { id: "2" }, { id: "3" }] } };
  expect(result).toStrictEqual(expected);
  deepStrictEqual(result, expected);
  expect([result.status, result.headers.get("cache-control")]).toEqual([200, "no-store"]);
  expect(listen).not.toHaveBeenCalled();
  listen.mockRestore();
});

test("takes a promise of a subgraph, and a document in each of its forms", async () => {
  const { execute } = testSubgraph(Promise.resolve(shop.products), passSource);
  const text = "query A { user } query B($name: String!) { header(name: $name) }";
  const options = { operationName: "B", variables: { name: "x-a" }, headers: { "X-A": "é" } };
  for (const document of [text, parse(text), new (class extends String {})(text)]) {
    expect(await execute(document, options)).toEqual({ data: { header: "é" } });
  }
});

test("a call's context lies over the subgraph's, and calls at once keep their own", async () => {
  const fixed = testSubgraph(shop.products, { context: { user: "ann" } });
  const made = testSubgraph(shop.products, passSource);
  const query = '{ user header(name: "x-a") }';
  const results = await Promise.all([
    fixed.execute("{ user }", { context: { user: "bob" } }),
    fixed.execute("{ user }"),
    made.execute(query, { context: { user: "cy" }, headers: { "x-a": "1" } }),
  ]);
  expect(results.map(({ data }) => data)).toEqual([
    { user: "bob" },
    { user: "ann" },
    { user: "cy", header: "1" },
  ]);
});

test("a context that is an instance keeps its getters, wherever it is given", async () => {
  class Context {
    id = 7;
    get user() {
      return `user ${this.id}`;
    }
  }
  const context = new Context();
  expect([
    await testSubgraph(shop.products, { context }).execute("{ user }", { context: { id: 8 } }),
    await testSubgraph(shop.products).execute("{ user }", { context }),
  ]).toEqual([{ data: { user: "user 8" } }, { data: { user: "user 7" } }]);
});

test("resolves representations, each with its own entry", async () => {
  const { resolve } = testSubgraph(shop.products);
  for (const fields of ["name", "{ name }", "... on Product { name }", "name # a comment"]) {
    deepStrictEqual(await resolve([product("2"), product("9")], fields), {
      data: [{ name: "Chair" }, null],
    });
  }
  const mixed = await resolve([{ __typename: "Nope" }, { __typename: "Query" }, product(1)], "id");
  expect(mixed.data).toEqual([null, null, { id: "1" }]);
  expect(mixed.errors.map(({ path }) => path)).toEqual([
    ["_entities", 0],
    ["_entities", 1],
  ]);
  const invalid = await resolve([product("1")], "nmae");
  expect(invalid.errors[0].message).toMatch(/Did you mean "name"/);
  expect(invalid).not.toHaveProperty("data");
});

test("an error has no stack trace, whatever the runner sets NODE_ENV to", async () => {
  const env = jest.replaceProperty(process, "env", { ...process.env, NODE_ENV: undefined });
  shop.traps.set("1", ({ reason }) => Promise.reject(refusal(reason, "NO")));
  const result = await testSubgraph(shop.reviews).resolve([product("1")], "id", {
    context: { reason: "Not today" },
  });
  env.restore();
  expect(result.errors).toEqual([
    expect.objectContaining({ message: "Not today", extensions: { code: "NO" } }),
  ]);
});

test("takes the options of the real server, and knows its secret", async () => {
  const { execute } = testSubgraph(shop.products, {
    port: 4001,
    keepAliveMs: 1000,
    gatewaySecret: ["new", "old"],
    limits: { depth: 1 },
  });
  expect(await execute("{ user }")).toEqual({ data: { user: null } });
  expect((await execute("{ products { id } }")).errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  expect((await execute("{ user }", { headers: { "X-Gateway-Secret": "x" } })).status).toBe(401);
});

test("a subscription misses no event published after it resolves, and lets go on close", async () => {
  const kit = testSubgraph(shop.reviews);
  const query = "subscription { reviewAdded { body } }";
  const [first, second] = await Promise.all([kit.subscribe(query), kit.subscribe(query)]);
  expect(shop.bus.listenerCount("review")).toBe(2);
  await kit.execute(addReview(1, "a"));
  await kit.execute(addReview(1, "b"));
  deepStrictEqual(await first.take(2), [
    { data: { reviewAdded: { body: "a" } } },
    { data: { reviewAdded: { body: "b" } } },
  ]);
  for await (const { data } of second) if (data.reviewAdded.body === "b") break;
  expect(shop.bus.listenerCount("review")).toBe(1);
  await kit.stop();
  expect(await first.take(1)).toEqual([]);
  await first.close();
  expect(shop.bus.listenerCount("review")).toBe(0);
});

test("a refused subscription gives its error as the last result", async () => {
  const kit = testSubgraph(shop.reviews, {
    context({ connectionParams }) {
      if (!connectionParams?.token) throw refusal("Sign in first.", "NO");
      return {};
    },
  });
  const anonymous = await kit.subscribe("subscription { reviewAdded { body } }");
  expect(await anonymous.take(5)).toEqual([
    { errors: [{ message: "Sign in first.", extensions: { code: "FORBIDDEN" } }] },
  ]);
  const invalid = await kit.subscribe("subscription { nope }", { connectionParams: { token: 1 } });
  expect(await invalid.take(5)).toMatchObject([
    { errors: [{ message: expect.stringContaining("nope") }] },
  ]);
  await kit.stop();
});

test.each([
  [(s) => testSubgraph(s.schema).execute("{ a }"), /not a subgraph/],
  [(s) => testSubgraph(s, { contxt: {} }).execute("{ a }"), /Did you mean "context"/],
  [(s) => testSubgraph(s, { context: 5 }).execute("{ a }"), /"context" must be/],
  [(s) => testSubgraph(s).execute({ query: "{ a }" }), /not an operation/],
  [(s) => testSubgraph(s).execute("{ a }", { id: 1 }), /no option "id".*variables/],
  [(s) => testSubgraph(s).execute("{ a }", { headers: new Headers() }), /"headers" must be/],
  [(s) => testSubgraph(s).resolve(product("1"), "id"), /takes an array/],
])("a wrong call is explained: %#", async (call, message) => {
  await expect(call(shop.products)).rejects.toThrow(message);
});
