import { createServer } from "node:http";
import express from "express";
import fastify from "fastify";
import { createHandler } from "subgraft/server";
import { mountOnExpress } from "../../docs/examples/server/express";
import { mountOnFastify } from "../../docs/examples/server/fastify";
import { afterTest, collect, connect, listenOn, post, request, routes } from "./clients";
import { entitiesQuery, representations, shop } from "./shop";

const onExpress = (parser) => (handlers) =>
  listenOn(mountOnExpress(parser ? express().use(parser) : express(), handlers));

const onFastify = (parses) => (handlers) => {
  const app = fastify({ forceCloseConnections: true });
  if (!parses) {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser("*", (_request, _payload, done) => done(null));
  }
  mountOnFastify(app, handlers);
  afterTest(() => app.close());
  return app.listen({ port: 0, host: "127.0.0.1" });
};

test.each([
  ["Express", onExpress(undefined)],
  ["Express with json()", onExpress(express.json())],
  ["Express with raw()", onExpress(express.raw({ type: "*/*" }))],
  ["Express with urlencoded()", onExpress(express.urlencoded())],
  ["Fastify", onFastify(true)],
  ["Fastify without its parser", onFastify(false)],
])("two subgraphs live side by side on %s", async (_name, mount) => {
  const handlers = new Map();
  for (const user of ["one", "two"]) {
    async function* events() {
      yield user;
    }
    const limits = { bodyBytes: 1000, representations: 2 };
    const options = { context: () => ({ user, events }), gatewaySecret: user, limits };
    handlers.set(`/${user}`, await createHandler(shop(), options));
  }
  const origin = await mount(handlers);
  afterTest(() => Promise.all([...handlers.values()].map(({ stop }) => stop())));

  for (const user of ["one", "two"]) {
    const [url, headers] = [`${origin}/${user}`, { "x-gateway-secret": user }];
    for (const send of Object.values(routes)) {
      expect(await send(url, { query: "{ user }" }, headers)).toEqual({ data: { user } });
    }
    const preflight = { ...headers, "apollo-require-preflight": "1" };
    expect((await request(`${url}?query={user}`, { headers: preflight })).body.data).toEqual({
      user,
    });
    expect(await collect(connect(url, { headers }), "subscription { event }")).toEqual([
      { data: { event: user } },
    ]);
    expect((await request(`${url}/health`)).body.status).toBe("healthy");

    const tooMany = { query: entitiesQuery, variables: { r: representations(3) } };
    expect((await post(url, tooMany, headers)).status).toBe(400);
    expect((await post(url, "{ user }".padEnd(1000), headers)).status).toBe(413);
  }
  expect((await post(`${origin}/two`, "{ user }", { "x-gateway-secret": "one" })).status).toBe(401);
});

test("a form that Express parsed is not taken for a GraphQL request", async () => {
  const url = await onExpress(express.urlencoded())(new Map([["/", await createHandler(shop())]]));
  const body = new URLSearchParams({ query: "{ user }" });
  expect((await request(url, { method: "POST", body })).status).toBe(400);
});

test("a body that was read and not handed on gets an error that says so", async () => {
  const handler = await createHandler(shop());
  const url = await listenOn(
    createServer((req, res) => req.resume().on("end", () => handler(req, res))),
  );
  const { status, text } = await post(url, "{ user }");
  expect([status, text]).toEqual([500, expect.stringContaining("req.body")]);
});

test("middleware that wraps res.end gets the reply there, before the client has any of it", async () => {
  const handler = await createHandler(shop(), { context: () => ({ user: "one" }) });
  const held = [];
  const url = await listenOn(
    createServer((req, res) => {
      const { end } = res;
      res.end = (...args) => {
        held.push([args[0], req.socket.bytesWritten]);
        return end.apply(res, args);
      };
      handler(req, res);
    }),
  );
  const { text, body } = await post(url, "{ user }");
  expect(body).toEqual({ data: { user: "one" } });
  expect(held).toEqual([[text, 0]]);
});

test("a response that the user's code has destroyed costs only that request", async () => {
  const context = ({ req, res }) => (req.headers["x-destroy"] && res.destroy(), { user: "one" });
  const url = await listenOn(createServer(await createHandler(shop(), { context })));
  await expect(post(url, "{ user }", { "x-destroy": "1" })).rejects.toThrow("fetch failed");
  expect((await post(url, "{ user }")).body).toEqual({ data: { user: "one" } });
});
