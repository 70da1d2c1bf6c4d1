import { deepStrictEqual } from "node:assert";
import { Server, Socket } from "node:net";
import { CompositionError } from "subgraft/supergraph";
import { testSupergraph } from "subgraft/testing";
import { addReview, buildShop, passSource, reviewAdded } from "../supergraph/shop";

let shop, graph;
beforeAll(async () => {
  shop = await buildShop();
  graph = await testSupergraph([
    { subgraph: shop.products, serverOptions: { ...passSource, gatewaySecret: "one" } },
    { default: Promise.resolve(shop.reviews), serverOptions: { gatewaySecret: "two" } },
  ]);
});
afterAll(() => graph.stop());
afterEach(() => jest.restoreAllMocks());

test("answers across subgraphs with no port or connection, and lists each call's fetches", async () => {
  const spies = [jest.spyOn(Server.prototype, "listen"), jest.spyOn(Socket.prototype, "connect")];
  const [both, one] = await Promise.all([
    graph.execute("{ products { name reviews { body } } }"),
    graph.execute("{ user }"),
  ]);
  deepStrictEqual(both, {
    data: {
      products: [
        { name: "Table", reviews: [{ body: "Sturdy" }] },
        { name: "Chair", reviews: [{ body: "Wobbly" }, { body: "Cheap" }] },
        { name: "Lamp", reviews: [] },
      ],
    },
  });
  expect(both.fetches.map(({ subgraph }) => subgraph)).toEqual(["products", "reviews"]);
  const [first, second] = both.fetches;
  expect(Object.values(second.variables)).toEqual([
    ["1", "2", "3"].map((id) => ({ __typename: "Product", id })),
  ]);
  expect(first.result.data.products[0]).toEqual({ __typename: "Product", id: "1", name: "Table" });
  expect(second.startMs).toBeGreaterThanOrEqual(first.startMs + first.durationMs);
  expect(one.fetches).toHaveLength(1);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test("a session sends its headers, and keeps cookies until they expire", async () => {
  const ann = graph.session({ Authorization: "ann" });
  const set = (...values) =>
    ann.execute(
      'mutation ($values: [String!]!) { setHeader(name: "set-cookie", values: $values) }',
      {
        variables: { values },
      },
    );
  const seen = async (client, options = {}) =>
    (
      await client.execute(
        '{ a: header(name: "authorization") c: header(name: "cookie") }',
        options,
      )
    ).data;

  await set("id=a=b; HttpOnly", "theme=dark; Max-Age=60", "tab=1");
  expect(await seen(ann)).toEqual({ a: "ann", c: "id=a=b; theme=dark; tab=1" });
  expect(await seen(graph)).toEqual({ a: null, c: null });
  await set("id=; Max-Age=0", "theme=; Expires=Thu, 01 Jan 1970 00:00:00 GMT", "tab=2");
  expect(await seen(ann, { headers: { authorization: "bob" } })).toEqual({ a: "bob", c: "tab=2" });
});

test("a subscription's events arrive whole, and closing it reaches the subgraph", async () => {
  const events = await graph.subscribe(reviewAdded);
  await graph.execute(addReview(3, "Bright"));
  deepStrictEqual(await events.take(1), [
    { data: { reviewAdded: { body: "Bright", product: { name: "Lamp" } } } },
  ]);
  expect(events.fetches.map(({ subgraph }) => subgraph)).toEqual(["products"]);
  await events.close();
  expect(shop.bus.listenerCount("review")).toBe(0);
});

test("a secret that the test gives is sent as it is", async () => {
  const wrong = await testSupergraph(
    [{ subgraph: shop.products, serverOptions: { gatewaySecret: "right" } }],
    { gatewaySecret: "wrong" },
  );
  expect((await wrong.execute("{ user }")).errors).toMatchObject([
    { extensions: { code: "UNAUTHENTICATED", subgraph: "products" } },
  ]);
});

test("subgraphs that do not compose reject with the composer's explanation", async () => {
  const clash = { name: "clash", sdl: "type Query { user: Int }" };
  await expect(testSupergraph([shop.products, clash])).rejects.toThrow(CompositionError);
});

test.each([
  [() => testSupergraph(shop.products), /array of at least one/],
  [() => testSupergraph([shop.products, shop.reviews.schema]), /index 1 is not a subgraph/],
  [() => testSupergraph([{ subgraph: shop.products, context: {} }]), /no option "context"/],
  [() => testSupergraph([shop.products], { forwardHeader: [] }), /"forwardHeaders"/],
  [() => graph.execute("{ user }", { context: {} }), /no option "context"/],
])("a wrong call is explained: %#", async (call, message) => {
  await expect(call()).rejects.toThrow(message);
});

test("works under fake timers that leave nextTick alone", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick"] });
  try {
    const events = await graph.subscribe(reviewAdded);
    await graph.execute(addReview(1, "On time"));
    expect((await events.take(1))[0].data.reviewAdded.product).toEqual({ name: "Table" });
    await events.close();
  } finally {
    jest.useRealTimers();
  }
});
