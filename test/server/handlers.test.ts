import { once } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { GraphQLError } from "graphql";
import { createFetchHandler } from "subgraft/server";
import { createApp } from "../../docs/examples/server/hono";
import { afterTest, deferred, fakeLogger, post, request, routes } from "./clients";
import { hosts, listenAsHono } from "./hosts";
import { entitiesQuery, representations, shop } from "./shop";

const json = { "content-type": "application/json" };
const { websocket, ...httpRoutes } = routes;

describe.each(Object.entries(hosts))("%s", (_name, serve) => {
  test("every route needs the secret, and one context function serves both handlers", async () => {
    const context = jest.fn(({ req }) => ({ user: `${req.method} ${req.url} ${req.headers.who}` }));
    const onOperation = jest.fn();
    const { url } = await serve(shop(), { gatewaySecret: "sesame", context, onOperation });
    expect((await post(url, "{ user }")).status).toBe(401);
    expect(context).not.toHaveBeenCalled();
    const headers = { "x-gateway-secret": "sesame", who: "ann" };
    for (const send of Object.values(httpRoutes)) {
      expect(await send(`${url}?a=1`, { query: "{ user }" }, headers)).toEqual({
        data: { user: "POST /shop?a=1 ann" },
      });
    }
    const { body } = await request(`${url}?query={user}`, { headers: { ...headers, ...json } });
    expect(body.data.user).toMatch(/^GET/);
    expect(onOperation).toHaveBeenCalledTimes(4);
    expect((await request(`${url}/health`)).body.status).toBe("healthy");
    expect((await fetch(`${url}/health`, { method: "HEAD" })).status).toBe(200);
  });

  test("a body is limited and checked, however it is sent", async () => {
    const { url } = await serve(shop(), { limits: { bodyBytes: 1000 } });
    const statusOf = async (body, headers = {}) =>
      (
        await request(url, {
          method: "POST",
          headers: { ...json, ...headers },
          body,
          duplex: "half",
        })
      ).status;
    const [small, large] = [100, 100_000].map((size) => '{"query":"{ user }"}'.padEnd(size));
    const gzip = { "content-encoding": "gzip" };
    const unsized = (text) => new Blob([text]).stream();
    expect([
      await statusOf(unsized(small)),
      await statusOf(gzipSync(small), gzip),
      await statusOf(gzipSync(large), gzip),
      await statusOf(small, gzip),
      await statusOf("{ not json"),
      await statusOf(undefined),
      await statusOf(small, { "content-type": "text/plain" }),
      await statusOf(small, { "content-encoding": "zip" }),
      await statusOf(large),
      await statusOf(unsized(large)),
    ]).toEqual([200, 200, 413, 400, 400, 400, 400, 415, 413, 413]);
  });

  test("errors are masked, and may set the status and headers", async () => {
    const logger = fakeLogger();
    const call = () => {
      throw new GraphQLError("", { extensions: { http: { headers: new Map([["a b", "c"]]) } } });
    };
    const { url } = await serve(shop(), { maskErrors: true, logger, context: () => ({ call }) });
    expect((await post(url, "{ crash }")).body.errors[0].message).toBe("Internal server error");
    const { status, headers } = await post(url, "{ teapot }");
    expect([status, headers.get("x-tea")]).toEqual([418, "green"]);
    expect((await post(url, "{ call }")).status).toBe(500);
    expect(logger.error).toHaveBeenCalledTimes(2);
  });

  test("large replies arrive whole, and give their room back", async () => {
    const { url } = await serve(shop(), { limits: { inFlightRequests: 1 } });
    const r = representations(6000).map((one) => ({ ...one, id: `é😀${one.id}` }));
    for (let round = 0; round < 2; round++) {
      const { body } = await post(url, { query: entitiesQuery, variables: { r } });
      expect(JSON.stringify(body.data._entities)).toBe(JSON.stringify(r.map(({ id }) => ({ id }))));
    }
  });

  test("a busy server sheds, and the signal aborts when a client leaves", async () => {
    const started = deferred();
    const context = ({ signal }) => ({
      call: () => (started.resolve(signal), once(signal, "abort")),
    });
    const { url } = await serve(shop(), { context, limits: { inFlightRequests: 1 } });
    const client = new AbortController();
    post(url, "{ call }", {}, { signal: client.signal }).catch(() => {});
    const signal = await started.promise;
    expect([(await post(url, "{ user }")).status, signal.aborted]).toEqual([503, false]);
    client.abort();
    await once(signal, "abort");
    await turn();
    expect((await post(url, "{ user }")).status).toBe(200);
  });

  test("stop() waits for a request in flight, and later ones get 503", async () => {
    const [started, answer] = [deferred(), deferred()];
    const call = () => (started.resolve(), answer.promise);
    const { url, stop } = await serve(shop(), { context: () => ({ call }) });
    const reply = post(url, "{ call }");
    await started.promise;
    const stopped = jest.fn();
    const stopping = stop().then(stopped);
    expect((await post(url, "{ user }")).status).toBe(503);
    expect((await request(`${url}/health`)).status).toBe(503);
    expect(stopped).not.toHaveBeenCalled();
    answer.resolve("late");
    await stopping;
    expect((await reply).body).toEqual({ data: { call: "late" } });
  });

  test("a wrong option stops the start", async () => {
    await expect(serve(shop(), { port: 1 })).rejects.toThrow('no option "port"');
  });
});

describe("a Fetch handler", () => {
  const requestFor = (query, headers = {}) =>
    new Request("http://shop.test/", {
      method: "POST",
      headers: { ...json, ...headers },
      body: JSON.stringify({ query }),
    });

  async function create(options) {
    const handler = await createFetchHandler(shop(), options);
    afterTest(handler.stop);
    return handler;
  }

  test("is served by the example, with the request in its context", async () => {
    const url = await listenAsHono(await createApp(shop()), "/products");
    expect((await post(url, "{ user }", { "x-user": "ann" })).body.data).toEqual({ user: "ann" });
    expect((await request(`${url}/health`)).status).toBe(200);
  });

  test("sends the context's headers, with a stream too", async () => {
    const handler = await create({
      context({ responseHeaders }) {
        for (const cookie of ["a=1", "b=2"]) responseHeaders.append("set-cookie", cookie);
        return { async *events() {} };
      },
    });
    for (const sent of [
      requestFor("{ user }"),
      requestFor("subscription { event }", { accept: "text/event-stream" }),
    ]) {
      expect((await handler(sent)).headers.getSetCookie()).toEqual(["a=1", "b=2"]);
    }
  });

  test("counts a large reply until it is read or cancelled", async () => {
    const context = () => ({ user: "x".repeat(200_000) });
    const handler = await create({ context, limits: { inFlightRequests: 1 } });
    const probe = async () => (await turn(), (await handler(requestFor("{ __typename }"))).status);
    for (const finish of [(reply) => reply.text(), (reply) => reply.body.cancel()]) {
      const reply = await handler(requestFor("{ user }"));
      expect(await probe()).toBe(503);
      await finish(reply);
      expect(await probe()).toBe(200);
    }
  });

  test("cuts off a subscriber that reads nothing, and sends heartbeats to one that reads", async () => {
    jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "queueMicrotask"] });
    afterTest(() => void jest.useRealTimers());
    const signals = [];
    const events = () => ({ [Symbol.asyncIterator]: () => ({ next: () => deferred().promise }) });
    const handler = await create({ context: ({ signal }) => (signals.push(signal), { events }) });
    const subscribe = () =>
      handler(requestFor("subscription { event }", { accept: "text/event-stream" }));
    await subscribe();
    const text = (await subscribe()).text();
    await jest.advanceTimersByTimeAsync(36_000);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
    await handler.stop();
    expect(await text).toMatch(/^(:\n\n){8}event: next/);
  });

  test("says what is wrong with a used body, or with what is no request", async () => {
    const handler = await create({});
    const used = requestFor("{ user }");
    await used.text();
    expect(await (await handler(used)).text()).toContain("request.clone()");
    await expect(handler({ headers: {} })).rejects.toThrow("c.req.raw");
  });
});
