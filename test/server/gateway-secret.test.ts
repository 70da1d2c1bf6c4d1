import { once } from "node:events";
import WebSocket from "ws";
import { afterTest, collect, connect, post, request, routes, serve } from "./clients";
import { shop } from "./shop";

const query = { query: "{ user }" };

test.each(Object.entries(routes))("each secret opens the %s route", async (_name, send) => {
  const context = () => ({ user: "ann" });
  const { url } = await serve(shop(), { gatewaySecret: ["old", "newer"], context });
  for (const secret of ["old", "newer"]) {
    expect(await send(url, query, { "x-gateway-secret": secret })).toEqual({
      data: { user: "ann" },
    });
  }
});

test.each([undefined, "", "sesam", "sesamE", "sesame!", "sesame, sesame"])(
  "%j opens nothing, and no user code runs",
  async (secret) => {
    const context = jest.fn();
    const { url } = await serve(shop(), { gatewaySecret: "sesame", context });
    const headers = secret === undefined ? {} : { "x-gateway-secret": secret };
    for (const { status, body } of [
      await post(url, "{ _service { sdl } }", headers),
      await post(url, query, { ...headers, "apollo-federation-include-trace": "ftv1" }),
      await request(`${url}?query={user}`, { headers }),
    ]) {
      expect([status, body.errors[0].extensions.code]).toEqual([401, "UNAUTHENTICATED"]);
    }
    await expect(collect(connect(url, { headers }), query)).rejects.toMatchObject(
      secret === undefined ? { code: 4403 } : { message: expect.stringContaining("401") },
    );
    await expect(collect(connect(url, { connectionParams: headers }), query)).rejects.toMatchObject(
      {
        code: 4403,
        reason: expect.stringContaining("secret"),
      },
    );
    expect(context).not.toHaveBeenCalled();
  },
);

test("the header can be renamed, and /health needs no secret", async () => {
  const options = { gatewaySecret: "sesame", gatewaySecretHeader: "Router-Authorization" };
  const { url } = await serve(shop(), options);
  expect((await post(url, query, { "router-authorization": "sesame" })).status).toBe(200);
  expect((await post(url, query, { "x-gateway-secret": "sesame" })).status).toBe(401);
  expect((await request(new URL("/health", url))).status).toBe(200);
});

describe("a WebSocket without the secret's header", () => {
  const init = (payload) => JSON.stringify({ type: "connection_init", payload });
  const secret = { "x-gateway-secret": "sesame" };

  async function open() {
    const context = jest.fn();
    const { url } = await serve(shop(), { gatewaySecret: "sesame", context });
    const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
    afterTest(() => socket.terminate());
    await once(socket, "open");
    const closed = new Promise((resolve) => socket.on("error", () => {}).on("close", resolve));
    return { socket, context, closed };
  }

  test.each([secret, { "X-Gateway-Secret": "sesame" }, { headers: secret }])(
    "is let in by the parameters %j, and is then bound by the usual limits",
    async (connectionParams) => {
      const { url } = await serve(shop(), { gatewaySecret: "sesame" });
      const payload = { query: "{ user }".padEnd(100_000) };
      expect(await collect(connect(url, { connectionParams }), payload)).toEqual([
        { data: { user: null } },
      ]);
    },
  );

  const subscribe = JSON.stringify({ type: "subscribe", id: "1", payload: query });
  test.each([
    ["subscribes first", 4401, [subscribe]],
    ["guesses twice", 4403, [init({ "x-gateway-secret": ["sesame"] }), init(secret), subscribe]],
    ["sends too much at once", 1006, [init({ ...secret, more: "x".repeat(20_000) })]],
    ["sends too much in all", 1006, [...Array(2000).fill('{"type":"pong"}'), init(secret)]],
  ])("that %s is closed with %i, and runs no user code", async (_what, code, messages) => {
    const { socket, context, closed } = await open();
    for (const message of messages) socket.send(message);
    expect([await closed, context.mock.calls]).toEqual([code, []]);
  });

  test("is cut off if it ignores the request to close", async () => {
    jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "queueMicrotask"] });
    afterTest(() => void jest.useRealTimers());
    const { socket, closed } = await open();
    socket.close = () => {};
    jest.advanceTimersByTime(4000);
    expect(await closed).toBe(4408);
  });
});
