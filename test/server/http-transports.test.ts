// What is particular to SSE, multipart and callbacks. transports.test.ts has what they share.
import { EventEmitter, on, once } from "node:events";
import { connect } from "node:net";
import { ApolloServerPluginSubscriptionCallback } from "@apollo/server/plugin/subscriptionCallback";
import { GraphQLError } from "graphql";
import { options as exampleOptions } from "../../docs/examples/subscriptions/callbacks";
import { afterTest, deferred, fakeLogger, post, request, serve } from "./clients";
import { shop } from "./shop";
import { startRouter, transports } from "./subscribers";

const query = "subscription { event }";
const sse = { accept: "text/event-stream" };
const multipart = 'multipart/mixed;subscriptionSpec="1.0"';
const get = (url, text, headers = {}) =>
  request(`${url}?${new URLSearchParams({ query: text })}`, { headers: { ...sse, ...headers } });

async function* events() {
  yield "one";
}
const serveOne = (options = {}) => serve(shop(), { context: () => ({ events }), ...options });

async function serveBus(options = {}) {
  const bus = new EventEmitter();
  const ended = deferred();
  const logger = fakeLogger();
  const subgraph = shop();
  subgraph.schema.getSubscriptionType().getFields().event.resolve = ([value]) => value;
  const context = () => ({ events: () => on(bus, "event") });
  const server = await serve(subgraph, { context, logger, onOperation: ended.resolve, ...options });
  return { ...server, bus, logger, record: ended.promise };
}

describe("a streamed response", () => {
  test("has the bytes that its protocol asks for", async () => {
    const { url } = await serveOne();
    const result = '{"data":{"event":"one"}}';
    expect((await post(url, query, sse)).text).toBe(
      `:\n\nevent: next\ndata: ${result}\n\nevent: complete\ndata: \n\n`,
    );
    const parts = ["{}", `{"payload":${result}}`, "{}"].map(
      (body) => `\r\n--graphql\r\ncontent-type: application/json\r\n\r\n${body}`,
    );
    const { text } = await post(url, query, { accept: multipart });
    expect(text).toBe(`${parts.join("")}\r\n--graphql--\r\n`);
  });

  test("is chosen by the accept header, and for a query only if JSON is not accepted", async () => {
    const { url } = await serveOne();
    for (const [accept, ofSubscription, ofQuery] of [
      [`${multipart}, text/event-stream`, "multipart/mixed", "multipart/mixed"],
      [`${multipart};q=0.5, TEXT/event-stream`, "text/event-stream", "text/event-stream"],
      ["application/json, text/event-stream", "text/event-stream", "application/json"],
      ["application/json, text/event-stream;q=0", "application/json", "application/json"],
      ["multipart/mixed;deferSpec=20220824, */*", "application/json", "application/json"],
    ]) {
      const typeOf = async (text) =>
        (await post(url, text, { accept })).headers.get("content-type").split(";")[0];
      expect([accept, await typeOf(query), await typeOf("{ subscription: user }")]).toEqual([
        accept,
        ofSubscription,
        ofQuery,
      ]);
    }
  });

  test("takes a query or a mutation past neither a plugin nor the rules of GET", async () => {
    const didResolveOperation = async ({ operationName }) => {
      if (operationName === "No")
        throw new GraphQLError("No", { extensions: { http: { status: 403 } } });
    };
    const { url } = await serveOne({
      plugins: [{ requestDidStart: async () => ({ didResolveOperation }) }],
    });
    const { subscribe } = await transports["SSE by POST"]();
    const mutation = 'mutation { subscription: rename(name: "x") { name } }';
    expect(await subscribe(url, { query: mutation }).results).toEqual([
      { data: { subscription: { name: "x" } } },
    ]);
    expect(await subscribe(url, { query: "query No { subscription: user }" }).results).toEqual([
      { refused: 403 },
    ]);
    expect((await get(url, mutation, { "apollo-require-preflight": "1" })).status).toBe(405);
    expect((await get(url, "{ user }")).text).toContain("Cross-Site Request Forgery");
  });

  test("is refused to a GET from a page of another origin", async () => {
    const { url } = await serveOne({ socketOrigins: ["https://app.test"] });
    for (const [headers, status] of [
      [{}, 200],
      [{ "sec-fetch-site": "same-origin" }, 200],
      [{ origin: "https://app.test", "sec-fetch-site": "cross-site" }, 200],
      [{ origin: "https://other.test", "apollo-require-preflight": "1" }, 200],
      [{ origin: "https://other.test" }, 403],
      [{ origin: "null" }, 403],
      [{ "sec-fetch-site": "cross-site" }, 403],
    ]) {
      expect([headers, (await get(url, query, headers)).status]).toEqual([headers, status]);
    }
    const asForm = await post(url, query, { ...sse, "content-type": "text/plain" });
    expect(asForm.text).toContain("Cross-Site Request Forgery");
  });

  test("ends with an error if a result cannot be written as JSON", async () => {
    const subgraph = shop();
    subgraph.schema.getSubscriptionType().getFields().event.type = subgraph.schema.getType("_Any");
    const context = () => ({
      async *events() {
        yield* [1n, 2];
      },
    });
    const { url } = await serve(subgraph, { context, maskErrors: true, logger: fakeLogger() });
    const { subscribe } = await transports["SSE by POST"]();
    expect(await subscribe(url, { query }).results).toMatchObject([
      { errors: [{ message: "Internal server error" }] },
    ]);
  });

  /** Sends subscriptions on one connection, and reads nothing. */
  async function subscribeUnread({ url, bus }, count) {
    const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
    afterTest(() => socket.destroy());
    const head = `GET /?query=subscription{event} HTTP/1.1\r\nhost: a\r\naccept: ${sse.accept}\r\n\r\n`;
    socket.write(head.repeat(count));
    while (bus.listenerCount("event") < count) await new Promise(setImmediate);
    return socket;
  }

  test("that waits behind another is released when their connection closes", async () => {
    const server = await serveBus();
    (await subscribeUnread(server, 3)).destroy();
    while (server.bus.listenerCount("event") > 0) await once(server.bus, "removeListener");
    expect(await server.record).toMatchObject({ type: "subscription" });
  });

  test("that nobody reads is bounded, and does not hold up stopping", async () => {
    const server = await serveBus({ limits: { bufferedEvents: 3 }, drainTimeoutMs: 600_000 });
    await subscribeUnread(server, 1);
    const large = "x".repeat(1_000_000);
    for (let sent = 0; sent < 100 && server.bus.emit("event", large); sent++) {
      await new Promise(setImmediate);
    }
    expect(server.bus.listenerCount("event")).toBe(0);
    await server.stop();
    expect(await server.record).toMatchObject({ type: "subscription" });
  });
});

describe("callbacks", () => {
  test("are off by default, and go only to the listed origins", async () => {
    const [listed, other] = [await startRouter(), await startRouter()];
    const called = jest.fn();
    const { extensions } = other.expectCallbacks(called);
    const off = await post((await serveOne()).url, { query, extensions });
    expect([off.status, off.text]).toEqual([400, expect.stringContaining("subscriptionCallback")]);

    const example = await serveOne(exampleOptions);
    expect((await post(example.url, { query, extensions })).status).toBe(403);

    const plugins = [ApolloServerPluginSubscriptionCallback()];
    const { url } = await serveOne({ ...listed.options, plugins });
    const good = listed.expectCallbacks(called).extensions.subscription;
    const { host } = new URL(good.callbackUrl);
    for (const [change, status] of [
      [extensions.subscription, 403],
      [{ callbackUrl: extensions.subscription.callbackUrl.replace("//", `//${host}@`) }, 403],
      [{ callbackUrl: good.callbackUrl.replace("//", "//user@") }, 403],
      [{ callbackUrl: good.callbackUrl.replace("http", "https") }, 403],
      [{ callbackUrl: `blob:${good.callbackUrl}` }, 403],
      [{ callbackUrl: "/1" }, 400],
      [{ verifier: undefined }, 400],
      [{ heartbeatIntervalMs: -1 }, 400],
    ]) {
      const reply = await post(url, {
        query,
        extensions: { subscription: { ...good, ...change } },
      });
      expect([change, reply.status]).toEqual([change, status]);
    }
    const mutation = 'mutation { rename(name: "x") { id } }';
    expect((await post(url, { query: mutation, extensions: { subscription: good } })).status).toBe(
      400,
    );
    expect(called).not.toHaveBeenCalled();
  });

  test.each([
    [["http://router:4000"]],
    [{}],
    [{ origins: ["http://router/callback"] }],
    [{ origins: ["*"] }],
  ])("the option %j stops the start", async (subscriptionCallback) => {
    await expect(serveOne({ subscriptionCallback })).rejects.toThrow("subscriptionCallback");
  });

  test("begin with a check, and carry the id, the verifier and the protocol's header", async () => {
    const router = await startRouter();
    const messages = [];
    const completed = deferred();
    const { extensions } = router.expectCallbacks(
      (message, { headers }) => {
        messages.push({ ...message, protocol: headers["subscription-protocol"] });
        if (message.action === "complete") completed.resolve();
      },
      { heartbeatIntervalMs: 0 },
    );
    const { status, body } = await post((await serveOne(router.options)).url, {
      query,
      extensions,
    });
    expect([status, body, messages[0].action]).toEqual([200, { data: null }, "check"]);
    await completed.promise;
    const common = { kind: "subscription", id: "1", verifier: "v1", protocol: "callback/1.0" };
    expect(messages).toEqual([
      { ...common, action: "check" },
      { ...common, action: "next", payload: { data: { event: "one" } } },
      { ...common, action: "complete" },
    ]);
  });

  test.each([307, 302, 404, 500])("a check that gets %i starts nothing", async (status) => {
    const router = await startRouter();
    const elsewhere = jest.fn();
    const { callbackUrl } = router.expectCallbacks(elsewhere).extensions.subscription;
    const { extensions } = router.expectCallbacks((_message, _req, res) => {
      res.setHeader("location", callbackUrl);
      return status;
    });
    const { url, bus } = await serveBus(router.options);
    const { body } = await post(url, { query, extensions });
    expect(body.errors).toMatchObject([
      {
        message: expect.stringContaining(`status ${status}`),
        extensions: { code: "CALLBACK_FAILED" },
      },
    ]);
    expect([bus.listenerCount("event"), elsewhere.mock.calls]).toEqual([0, []]);
  });

  test.each(["next", "check"])("a later %s that fails ends them with an error", async (failing) => {
    const router = await startRouter();
    const completed = deferred();
    let count = 0;
    const { extensions } = router.expectCallbacks(({ action, errors }) => {
      if (action === "complete") completed.resolve(errors);
      return count++ > 0 && action === failing ? 500 : 204;
    });
    const { url, bus, logger, record } = await serveBus(router.options);
    await post(url, { query, extensions });
    bus.emit("event", "one");
    expect(await completed.promise).toMatchObject([{ extensions: { code: "CALLBACK_FAILED" } }]);
    expect((await record).errorCodes).toEqual(["CALLBACK_FAILED"]);
    expect([bus.listenerCount("event"), logger.warn.mock.calls.length]).toEqual([0, 1]);
  });
});

test("keepAliveMs is what clients are told", async () => {
  for (const [keepAliveMs, told] of [
    [undefined, "timeout=95"],
    [620_000, "timeout=620"],
  ]) {
    const { url } = await serveOne({ keepAliveMs });
    expect((await post(url, "{ user }")).headers.get("keep-alive")).toBe(told);
  }
  await expect(serveOne({ keepAliveMs: -1 })).rejects.toThrow("keepAliveMs");
});
