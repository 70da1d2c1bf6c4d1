import { createServer } from "node:http";
import { WebSocketServer } from "ws";
import { afterTest, collect, connect, fakeLogger, listenOn, post, serve } from "../server/clients";
import { serveShop, serveSupergraph, until } from "./served";
import { addReview, refusal, reviewAdded } from "./shop";

const listeners = (shop, count) => until(() => shop.bus.listenerCount("review") === count);
const whole = (body) => ({ data: { reviewAdded: { body, product: { name: "Table" } } } });

/** A gateway in front of a hand-written graphql-ws server. `answers` are by type of message. */
async function inFrontOf(answers, options = {}) {
  const server = createServer();
  const sockets = new WebSocketServer({ server }).on("connection", (socket) => {
    const send = (message) => socket.send(JSON.stringify(message));
    const all = { connection_init: () => send({ type: "connection_ack" }), ...answers };
    socket.on("message", (text) => {
      const { type, id } = JSON.parse(String(text));
      all[type]?.({ id, send, socket });
    });
  });
  const url = await listenOn(server);
  afterTest(() => sockets.clients.forEach((socket) => socket.terminate()));
  const sdl = "type Query { n: Int } type Subscription { n: Int }";
  const gateway = await serveSupergraph([{ name: "odd", sdl, url }], options);
  return { client: connect(gateway.url), sockets };
}

test("events arrive whole, past the secret, until the client unsubscribes or leaves", async () => {
  const secret = { gatewaySecret: "shared" };
  const { shop, gateway } = await serveShop(secret, secret);
  const client = connect(gateway.url);
  const [first, second] = [1, 2].map(() => client.iterate({ query: reviewAdded }));
  await listeners(shop, 2);
  await post(gateway.url, addReview(1, "Fine"));
  expect((await first.next()).value).toEqual(whole("Fine"));
  expect((await second.next()).value).toEqual(whole("Fine"));

  await first.return();
  await listeners(shop, 1);
  client.terminate();
  await listeners(shop, 0);
});

test("the subgraph gets the allowed headers and the parameters, and may refuse", async () => {
  const seen = [];
  const context = ({ req, connectionParams }) => {
    seen.push([
      req.headers.authorization,
      req.headers.cookie,
      req.headers["x-user"],
      connectionParams,
    ]);
    throw refusal("Sign in first.", "NO");
  };
  const { gateway } = await serveShop({}, { context });
  const connectionParams = { authorization: "ann", cookie: "forged" };
  const client = connect(gateway.url, { headers: { "x-user": "root" }, connectionParams });
  expect(await collect(client, reviewAdded)).toEqual([
    {
      errors: [{ message: "Sign in first.", extensions: { code: "NO", subgraph: "reviews" } }],
    },
  ]);
  expect(seen).toEqual([
    ["ann", undefined, undefined, connectionParams],
    ["ann", undefined, undefined, undefined],
  ]);
});

test.each([
  ["a code", () => refusal("Sign in first.", "UNAUTHENTICATED"), "UNAUTHENTICATED"],
  ["a message too long for a close frame", () => refusal("No. ".repeat(50), "BANNED"), "BANNED"],
  ["a plain error", () => new Error("The database is down."), "INTERNAL_SERVER_ERROR"],
])("a context that throws %s refuses a subscription as it does a query", async (_, make, code) => {
  const context = () => Promise.reject(make());
  const { gateway } = await serveShop({}, { context, logger: fakeLogger() });
  const client = connect(gateway.url);
  const [subscribed] = await collect(client, reviewAdded);
  const [mutated] = await collect(client, addReview(1, "x"));
  const told = ({ errors: [{ message, extensions }] }) => [message, extensions.code];
  expect(told(subscribed)).toEqual(told(mutated));
  expect(told(subscribed)[1]).toBe(code);
});

test.each([
  ["is let in", () => ({})],
  ["is refused for another reason", () => Promise.reject(refusal("No token.", "UNAUTHENTICATED"))],
])("a refused socket keeps its own reason if a query %s", async (_title, overHttp) => {
  const context = ({ connectionParams }) =>
    connectionParams ? Promise.reject(refusal("Banned.", "BANNED")) : overHttp();
  const { gateway } = await serveShop({}, { context });
  const client = connect(gateway.url, { connectionParams: { token: "ann" } });
  expect(await collect(client, reviewAdded)).toEqual([
    { errors: [{ message: "Banned.", extensions: { code: "FORBIDDEN", subgraph: "reviews" } }] },
  ]);
});

test("a subgraph that wants another secret is named", async () => {
  const { gateway } = await serveShop({ gatewaySecret: "a" }, { gatewaySecret: "b" });
  const [{ errors }] = await collect(connect(gateway.url), reviewAdded);
  expect(errors[0].message).toMatch(/"reviews" refused .* status 401/);
});

test("a subscription outlives a subgraph's restart and an update, and ends with the gateway", async () => {
  const { shop, gateway, servers, supergraph } = await serveShop();
  const client = connect(gateway.url, { retryAttempts: 1, retryWait: async () => {} });
  const events = client.iterate({ query: reviewAdded });
  const hear = async (body) => {
    await listeners(shop, 1);
    shop.bus.emit("review", { body, product: { id: "1" } });
    expect((await events.next()).value).toEqual(whole(body));
  };
  const listener = () => shop.bus.listeners("review")[0];
  await hear("first");

  await servers.reviews.stop();
  await serve(shop.reviews, { port: Number(new URL(servers.reviews.url).port) });
  await hear("after the restart");

  const before = listener();
  await gateway.update(`${supergraph.sdl}\n`);
  await until(() => listener() && listener() !== before);
  await hear("after the update");

  await gateway.stop();
  await listeners(shop, 0);
});

test.each([
  ["never acknowledges", { connection_init() {} }, "SUBGRAPH_TIMEOUT", 50],
  ["stops returning pings", {}, "SUBGRAPH_TIMEOUT", 50],
  ["crashes", { subscribe: ({ socket }) => socket.terminate() }, "SUBGRAPH_UNAVAILABLE"],
  [
    "refuses the operation",
    { subscribe: ({ id, send }) => send({ id, type: "error", payload: [{ message: "No." }] }) },
    "SUBGRAPH_ERROR",
  ],
])(
  "a subgraph that %s ends it with an error",
  async (_how, answers, code, subgraphTimeoutMs = undefined) => {
    const { client, sockets } = await inFrontOf(answers, { subgraphTimeoutMs });
    expect(await collect(client, "subscription { n }")).toMatchObject([
      { errors: [{ extensions: { code, subgraph: "odd" } }] },
    ]);
    await until(() => sockets.clients.size === 0);
  },
);

test("a subgraph that closes normally ends it, and is not called again", async () => {
  const subscribe = jest.fn(({ socket }) => socket.close(1000));
  const { client } = await inFrontOf({ subscribe });
  expect(await collect(client, "subscription { n }")).toEqual([]);
  expect(subscribe).toHaveBeenCalledTimes(1);
});

test("a burst larger than the gateway holds arrives in full, in order", async () => {
  const numbers = Array.from({ length: 2500 }, (_, n) => n);
  const { client } = await inFrontOf({
    subscribe({ id, send }) {
      for (const n of numbers) send({ id, type: "next", payload: { data: { n } } });
      send({ id, type: "complete" });
    },
  });
  expect((await collect(client, "subscription { n }")).map(({ data }) => data.n)).toEqual(numbers);
});

test("a page of another origin cannot open a socket", async () => {
  const { gateway } = await serveShop();
  const client = connect(gateway.url, { headers: { origin: "http://localhost:1" } });
  await expect(collect(client, reviewAdded)).rejects.toMatchObject({
    message: expect.stringContaining("403"),
  });
});
