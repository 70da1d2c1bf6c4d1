import { EventEmitter, on } from "node:events";
import { buildSubgraph, describeQuery, describeSubscription } from "subgraft";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { afterTest, post, request, serve } from "./clients";
import { transports } from "./subscribers";

const query = "subscription { greeting }";

async function start(options = {}) {
  const bus = new EventEmitter();
  const subgraph = await buildSubgraph({
    name: "greetings",
    types: [
      describeQuery().field("up", { type: () => Boolean, resolve: () => true }),
      describeSubscription().field("greeting", {
        type: () => String,
        subscribe: () => on(bus, "greeting"),
        resolve: ([word], _args, { user }) => `${word}, ${user}`,
      }),
    ],
  });
  const context = ({ req }) => ({ user: req.headers.authorization });
  const { url } = await serve(subgraph, { context, gatewaySecret: "sesame" });
  const { sdl } = await composeSupergraph([{ name: "greetings", sdl: subgraph.sdl, url }]);
  const gateway = await serveGateway(sdl, { port: 0, gatewaySecret: "sesame", ...options });
  afterTest(gateway.stop);
  const when = (name) => new Promise((resolve) => bus.once(name, resolve));
  return { ...gateway, sdl, bus, when };
}

test.each(["SSE by POST", "SSE by GET", "multipart"])(
  "the gateway serves %s, until the client leaves or the supergraph changes",
  async (transport) => {
    const { url, sdl, update, bus, when } = await start();
    const { subscribe } = await transports[transport]();
    for (const leaves of [true, false]) {
      const listening = when("newListener");
      const subscription = subscribe(url, { query }, { authorization: "ann" });
      await listening;
      bus.emit("greeting", "Hello");
      expect(await subscription.next()).toEqual({ data: { greeting: "Hello, ann" } });
      await Promise.all([
        when("removeListener"),
        leaves ? subscription.leave() : update(`${sdl}\n`),
      ]);
      if (!leaves) {
        expect((await subscription.next()).errors[0].extensions.code).toBe("SERVICE_UNAVAILABLE");
      }
    }
  },
);

test("only pages of the gateway's origins get a stream, and nobody gets callbacks", async () => {
  const { url } = await start({ origins: ["https://app.test"], keepAliveMs: 7000 });
  const target = `${url}?${new URLSearchParams({ query })}`;
  const from = (origin) => ({ headers: { accept: "text/event-stream", origin } });
  const { headers, body } = await fetch(target, from("https://app.test"));
  await body.cancel();
  expect(Object.fromEntries(headers)).toMatchObject({
    "access-control-allow-origin": "https://app.test",
    "content-type": "text/event-stream; charset=utf-8",
    "keep-alive": "timeout=7",
  });
  expect((await request(target, from("https://other.test"))).status).toBe(403);

  const called = jest.fn();
  const { extensions } = (await transports.callback()).expectCallbacks(called);
  expect([(await post(url, { query, extensions })).status, called.mock.calls]).toEqual([400, []]);
});
