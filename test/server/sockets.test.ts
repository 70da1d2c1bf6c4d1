import { EventEmitter, on, once } from "node:events";
import { Agent, request } from "node:http";
import { json } from "node:stream/consumers";
import { GraphQLError } from "graphql";
import { collect, connect, deferred, serve } from "./clients";
import { shop } from "./shop";

/** A server whose subscriptions listen to `bus`, as they would to a pub/sub. */
async function serveEvents(options = {}) {
  const bus = new EventEmitter();
  async function* events() {
    const source = on(bus, "event", { signal: this.signal });
    for await (const [event] of source) yield event;
  }
  const server = await serve(shop(), { context: ({ signal }) => ({ signal, events }), ...options });
  async function subscribe(client) {
    const listening = new Promise((resolve) => bus.once("newListener", resolve));
    const results = client.iterate({ query: "subscription { event }" });
    const first = results.next();
    await listening;
    return { results, first };
  }
  return { ...server, bus, subscribe };
}

test("events arrive in order, with their fields resolved", async () => {
  async function* events() {
    for (let id = 0; id < 30; id++) yield { id };
  }
  const { url } = await serve(shop(), { context: () => ({ events }) });
  const results = await collect(connect(url), "subscription { product { related { id } } }");
  expect(results.map(({ data }) => data.product.related.id)).toEqual(
    Array.from({ length: 30 }, (_, id) => String(id + 1)),
  );
});

test("the context function decides who may connect, and again for each operation", async () => {
  const tokens = new Set(["good"]);
  function context({ connectionParams }) {
    if (!tokens.has(connectionParams?.token)) throw new GraphQLError("Sign in first");
    return { user: connectionParams.token };
  }
  const { url } = await serve(shop(), { context });
  await expect(collect(connect(url), "{ user }")).rejects.toMatchObject({
    code: 4403,
    reason: "Sign in first",
  });

  const client = connect(url, { connectionParams: { token: "good" }, lazy: false });
  expect(await collect(client, "{ user }")).toEqual([{ data: { user: "good" } }]);
  tokens.clear();
  expect(await collect(client, "{ user }")).toMatchObject([
    { errors: [{ message: "Sign in first" }] },
  ]);
});

test.each([
  ["unsubscribes", (_client, results) => results.return()],
  ["vanishes", (client) => client.terminate()],
])("a source that is waiting is released when the client %s", async (_how, leave) => {
  const ended = deferred();
  const { url, bus, subscribe } = await serveEvents({ onOperation: ended.resolve });
  const client = connect(url, { lazy: false, onNonLazyError: () => {} });
  const { results, first } = await subscribe(client);
  bus.emit("event", "one");
  expect((await first).value).toEqual({ data: { event: "one" } });
  await leave(client, results);
  expect(await ended.promise).toMatchObject({ type: "subscription", outcome: "success" });
  expect(bus.listenerCount("event")).toBe(0);
});

test("a source that was still opening when the client left is closed", async () => {
  const [opening, closed] = [deferred(), deferred()];
  const context = ({ signal }) => ({
    async events() {
      opening.resolve();
      await once(signal, "abort");
      const source = { next: () => new Promise(() => {}), return: () => closed.resolve("closed") };
      return { [Symbol.asyncIterator]: () => source };
    },
  });
  const client = connect((await serve(shop(), { context })).url);
  collect(client, "subscription { event }").catch(() => {});
  await opening.promise;
  await client.dispose();
  expect(await closed.promise).toBe("closed");
});

test("socketOperations bounds what runs at once on one socket", async () => {
  const ended = new EventEmitter();
  const onOperation = ({ type }) => ended.emit(String(type));
  const { url, subscribe } = await serveEvents({ limits: { socketOperations: 1 }, onOperation });
  const client = connect(url, { lazy: false });
  const { results } = await subscribe(client);
  expect((await collect(client, "{ user }"))[0].errors[0].extensions.limit).toBe(
    "socketOperations",
  );
  await Promise.all([once(ended, "subscription"), results.return()]);
  expect(await collect(client, "{ user }")).toEqual([{ data: { user: null } }]);
});

test("pages of other origins are refused unless listed", async () => {
  const { url } = await serve(shop(), { socketOrigins: ["https://app.test"] });
  const from = (origin) => collect(connect(url, { headers: { origin } }), "{ user }");
  for (const origin of ["https://app.test", new URL(url).origin]) {
    expect(await from(origin)).toEqual([{ data: { user: null } }]);
  }
  for (const origin of ["https://other.test", "null"]) {
    await expect(from(origin)).rejects.toMatchObject({ message: expect.stringContaining("403") });
  }
});

test("stopping tells subscribers to reconnect, and releases their sources", async () => {
  const { url, bus, subscribe, stop } = await serveEvents();
  const { first } = await subscribe(connect(url));
  await Promise.all([expect(first).rejects.toMatchObject({ code: 1001 }), stop()]);
  expect(bus.listenerCount("event")).toBe(0);
});

test("a result that JSON cannot hold fails its operation, and not the socket", async () => {
  const ended = deferred();
  const { url } = await serve(shop(), { onOperation: ended.resolve });
  const client = connect(url, { lazy: false });
  expect(await collect(client, "{ bigInt }")).toMatchObject([
    { errors: [{ message: expect.stringContaining("BigInt") }] },
  ]);
  expect((await ended.promise).outcome).toBe("failure");
  expect(await collect(client, "{ user }")).toEqual([{ data: { user: null } }]);
});

test("requests that offer an upgrade to HTTP/2 are answered over HTTP/1.1", async () => {
  const { url } = await serve(shop());
  const agent = new Agent({ keepAlive: true });
  const headers = { connection: "Upgrade", upgrade: "h2c", "content-type": "application/json" };
  for (const isReused of [false, true]) {
    const sent = request(url, { method: "POST", headers, agent }).end('{"query":"{__typename}"}');
    const [reply] = await once(sent, "response");
    expect([await json(reply), sent.reusedSocket]).toEqual([
      { data: { __typename: "Query" } },
      isReused,
    ]);
  }
  agent.destroy();
});
