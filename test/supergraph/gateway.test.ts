import { createServer } from "node:http";
import { serveSubgraph } from "subgraft/server";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { testSupergraph } from "subgraft/testing";
import { serve as serveExample } from "../../docs/examples/gateway/serve";
import {
  afterTest,
  deferred,
  fakeLogger,
  listenOn,
  post,
  request,
  serve,
  setEnv,
} from "../server/clients";
import { serveShop, serveSupergraph, until } from "./served";
import { buildShop, federated, passSource, refusal } from "./shop";

const withReviews = "{ p: products { name reviews { body } } }";

/** A gateway in front of one hand-written server, whose schema is `{ n: Int }`. */
async function inFrontOf(answer, options = {}) {
  const url = await listenOn(createServer(answer), "/graphql");
  const sdl = "type Query { n: Int } type Mutation { n: Int }";
  return serveSupergraph([{ name: "odd", sdl, url }], options);
}

test("names survive a failing entity, and then the end of the reviews server", async () => {
  const { shop, gateway, servers, logger } = await serveShop();
  shop.traps.set("2", () => Promise.reject(refusal("Reviews are locked.", "LOCKED")));
  expect((await post(gateway.url, withReviews)).body).toEqual({
    data: {
      p: [
        { name: "Table", reviews: [{ body: "Sturdy" }] },
        { name: "Chair", reviews: null },
        { name: "Lamp", reviews: [] },
      ],
    },
    errors: [
      {
        message: "Reviews are locked.",
        path: ["p", 1, "reviews"],
        extensions: { code: "LOCKED", subgraph: "reviews" },
      },
    ],
  });

  await servers.reviews.stop();
  const { status, body, text } = await post(gateway.url, withReviews);
  expect(status).toBe(200);
  expect(body.data.p).toEqual(["Table", "Chair", "Lamp"].map((name) => ({ name, reviews: null })));
  expect(body.errors).toMatchObject(
    [0, 1, 2].map((index) => ({
      path: ["p", index, "reviews"],
      extensions: { code: "SUBGRAPH_UNAVAILABLE", subgraph: "reviews" },
    })),
  );
  expect(text).not.toContain("127.0.0.1");
  expect(logger.error.mock.calls).toEqual([[expect.stringContaining(servers.reviews.url)]]);
});

/** Each gives a function that sends an operation with headers, and gives its data and headers. */
const ways = {
  async "over HTTP"(options) {
    const { gateway } = await serveShop(options);
    return async (query, headers) => {
      const reply = await post(gateway.url, query, headers);
      return { data: reply.body.data, headers: reply.headers };
    };
  },
  async "in the test kit"(options) {
    const { products } = await buildShop();
    const graph = await testSupergraph(
      [{ subgraph: products, serverOptions: passSource }],
      options,
    );
    return (query, headers) => graph.execute(query, { headers });
  },
};

describe.each(Object.entries(ways))("headers, %s", (_way, start) => {
  const sent = { authorization: "Bearer é", cookie: "id=1", "x-user": "root" };
  const echo = `{ a: header(name: "authorization") c: header(name: "cookie") u: header(name: "x-user") }`;
  const login = `mutation {
    a: setHeader(name: "set-cookie", values: ["id=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT", "b=2"])
    b: setHeader(name: "set-cookie", values: ["c=3"])
    c: setHeader(name: "x-inner", values: ["yes"])
  }`;

  test("by default the token and cookies cross, and nothing else", async () => {
    const send = await start({});
    expect((await send(echo, sent)).data).toEqual({ a: "Bearer é", c: "id=1", u: null });
    const { headers } = await send(login);
    expect(headers.getSetCookie()).toEqual([
      "id=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT",
      "b=2",
      "c=3",
    ]);
    expect(headers.get("x-inner")).toBeNull();
  });

  test("a list replaces the default, and a fixed header beats the client's", async () => {
    const send = await start({
      forwardHeaders: ["X-User", "cookie"],
      returnHeaders: ["X-Inner"],
      subgraphs: { products: { headers: { Cookie: "fixed=1" } } },
    });
    expect((await send(echo, sent)).data).toEqual({ a: null, c: "fixed=1", u: "root" });
    const { headers } = await send(login);
    expect([headers.getSetCookie(), headers.get("x-inner")]).toEqual([[], "yes"]);
  });
});

test("sends each subgraph its secret, or none", async () => {
  const { gateway } = await serveShop(
    { gatewaySecret: "shared", subgraphs: { products: { gatewaySecret: false } } },
    { gatewaySecret: "shared" },
  );
  const query = '{ header(name: "x-gateway-secret") products { reviews { body } } }';
  const { body } = await post(gateway.url, query, { "x-gateway-secret": "forged" });
  expect(body.errors).toBeUndefined();
  expect(body.data.header).toBeNull();
});

describe("a subgraph that misbehaves", () => {
  test.each([
    ["never answers", () => {}],
    ["stops in the middle", (res) => res.write('{"data":')],
  ])("times out if it %s", async (_how, answer) => {
    const gateway = await inFrontOf((_req, res) => answer(res), { subgraphTimeoutMs: 50 });
    expect((await post(gateway.url, "{ n }")).body).toEqual({
      data: { n: null },
      errors: [
        {
          message: 'The subgraph "odd" did not answer within 50 ms.',
          path: ["n"],
          extensions: { code: "SUBGRAPH_TIMEOUT", subgraph: "odd" },
        },
      ],
    });
  });

  test("gives one plain error for each kind of bad answer", async () => {
    let answer;
    const gateway = await inFrontOf((_req, res) => answer(res));
    const outcomes = [];
    for (answer of [
      (res) => res.writeHead(502).end("<h1>Bad gateway</h1>"),
      (res) => res.writeHead(307, { location: "/elsewhere" }).end(),
      (res) => res.end("[]"),
      (res) => res.destroy(),
      (res) => res.end('{"errors":[null]}'),
      (res) => res.end('{"errors":[{"message":"x","extensions":{"http":{"status":418}}}]}'),
      (res) => res.end('{"data":{"n":1},"errors":[{"message":"x","path":["elsewhere",3]}]}'),
    ]) {
      const { status, body } = await post(gateway.url, "{ n }");
      outcomes.push([status, body.data.n, ...body.errors.map(({ extensions }) => extensions)]);
    }
    const failed = (code, n = null) => [200, n, { code, subgraph: "odd" }];
    expect(outcomes).toEqual([
      ...Array(3).fill(failed("SUBGRAPH_BAD_RESPONSE")),
      failed("SUBGRAPH_UNAVAILABLE"),
      ...Array(2).fill(failed("SUBGRAPH_ERROR")),
      failed("SUBGRAPH_ERROR", 1),
    ]);
  });

  test("by dropping a kept connection gets a query again, but never a mutation", async () => {
    const used = new WeakSet();
    let requests = 0;
    const gateway = await inFrontOf(({ socket }, res) => {
      requests++;
      if (used.has(socket)) socket.destroy();
      else res.end('{"data":{"n":1}}');
      used.add(socket);
    });
    const values = [];
    for (const query of ["{ n }", "{ n }", "mutation { n }"]) {
      values.push((await post(gateway.url, query)).body.data.n);
    }
    expect([values, requests]).toEqual([[1, 1, null], 4]);
  });

  test("by listing too few entities has none of them misplaced", async () => {
    const { products, reviews } = await buildShop();
    const short = { _entities: [{ __typename: "Product", id: "3", reviews: [{ body: "of 3" }] }] };
    const url = await listenOn(
      createServer((_req, res) => res.end(JSON.stringify({ data: short }))),
    );
    const gateway = await serveSupergraph([
      { ...products, url: (await serve(products)).url },
      { ...reviews, url },
    ]);
    const { body } = await post(gateway.url, withReviews);
    expect(body.data.p.map(({ reviews }) => reviews)).toEqual([null, null, null]);
    expect(body.errors[0].extensions).toEqual({
      code: "SUBGRAPH_BAD_RESPONSE",
      subgraph: "reviews",
    });
  });
});

test("a client that leaves takes its fetches with it", async () => {
  const { shop, gateway, logger } = await serveShop();
  const client = new AbortController();
  let signal;
  shop.traps.set("1", (context) => {
    ({ signal } = context);
    client.abort();
    return until(() => signal.aborted);
  });
  await expect(post(gateway.url, withReviews, {}, { signal: client.signal })).rejects.toThrow();
  await until(() => signal.aborted);
  expect(logger.error).not.toHaveBeenCalled();
});

describe("update and stop", () => {
  async function withRequestInFlight() {
    const served = await serveShop();
    const [arrived, release] = [deferred(), deferred()];
    served.shop.traps.set("1", () => (arrived.resolve(), release.promise));
    const reply = post(served.gateway.url, withReviews);
    await arrived.promise;
    return { ...served, reply, release: release.resolve };
  }

  test("a request in flight ends under the old supergraph, while the new one serves", async () => {
    const { shop, gateway, servers, reply, release } = await withRequestInFlight();
    const next = await composeSupergraph([{ ...shop.products, url: servers.products.url }]);
    let updated = false;
    const update = gateway.update(next).then(() => (updated = true));
    await until(
      async () =>
        (await post(gateway.url, '{ __type(name: "Review") { name } }')).body.data.__type === null,
    );
    expect(updated).toBe(false);
    release();
    await update;
    expect((await reply).body.data.p[0].reviews).toEqual([{ body: "Sturdy" }]);
  });

  test("no request is lost over many updates, and a bad one changes nothing", async () => {
    const { gateway, supergraph } = await serveShop();
    let updating = true;
    const answers = new Set();
    const clients = [1, 2, 3].map(async () => {
      while (updating) answers.add((await post(gateway.url, "{ user }")).text);
    });
    for (let round = 0; round < 4; round++) {
      await gateway.update(`${supergraph.sdl}\n# ${round}`);
      await expect(gateway.update("type Query { a: Int }")).rejects.toThrow(/not a supergraph/);
      answers.add((await post(gateway.url, "{ user }")).text);
    }
    updating = false;
    await Promise.all(clients);
    expect([...answers]).toEqual(['{"data":{"user":null}}\n']);
  });

  test("stop waits for a request in flight", async () => {
    const { gateway, supergraph, reply, release } = await withRequestInFlight();
    const stopped = gateway.stop();
    await expect(gateway.update(supergraph)).rejects.toThrow(/has stopped/);
    release();
    await stopped;
    expect((await reply).body).not.toHaveProperty("errors");
  });
});

test("serves health, limits and the listed origins, and in production no introspection", async () => {
  setEnv({ NODE_ENV: "production" });
  const origin = "http://localhost:5173";
  const answer = jest.fn();
  const { url } = await inFrontOf(answer, { origins: [origin], limits: { aliases: 1 } });
  const codeOf = async (query) => (await post(url, query)).body.errors[0].extensions.code;
  expect(await codeOf("{ a: n b: n }")).toBe("LIMIT_EXCEEDED");
  expect(await codeOf("{ __schema { types { name } } }")).toBe("GRAPHQL_VALIDATION_FAILED");
  expect((await request(new URL("/health", url))).status).toBe(200);
  expect((await request(new URL("/other", url))).status).toBe(404);
  const allowed = async (from) =>
    (await request(url, { method: "OPTIONS", headers: { origin: from } })).headers.get(
      "access-control-allow-origin",
    );
  expect([await allowed(origin), await allowed("http://localhost:1")]).toEqual([origin, null]);
  expect(answer).not.toHaveBeenCalled();
});

describe("at start", () => {
  const url = "http://127.0.0.1:1/never-called";

  test("says once which features it does not enforce or run", async () => {
    const guarded = federated(
      "a",
      `type Query {
         a: Int @authenticated b: Int @requiresScopes(scopes: [["b"]])
         c: Int @policy(policies: [["c"]]) shop: Shop }
       type Shop @key(fields: "id") @context(name: "shop") { id: ID! currency: String! item: Item }
       type Item @key(fields: "id") {
         id: ID! price(currency: String @fromContext(field: "$shop { currency }")): Int }`,
      undefined,
      ["authenticated", "requiresScopes", "policy", "context", "fromContext"],
    );
    const logger = fakeLogger();
    const gateway = await serveSupergraph([{ ...federated("a", "type Query { a: Int }"), url }], {
      logger,
    });
    expect(logger.warn).not.toHaveBeenCalled();
    const { sdl } = await composeSupergraph([{ ...guarded, url }]);
    await gateway.update(sdl);
    await gateway.update(`${sdl}\n`);
    expect(logger.warn.mock.calls.map(([note]) => note.split(". ")[0]).sort()).toEqual([
      "The gateway does not enforce @authenticated",
      "The gateway does not enforce @policy",
      "The gateway does not enforce @requiresScopes",
    ]);

    const graph = await testSupergraph([guarded], { logger });
    expect(await graph.execute("{ a shop { item { price } } }")).toEqual({
      data: { a: 1, shop: { item: { price: 1 } } },
    });
  });

  test("has nothing to say of @cacheTag", async () => {
    const sdl = `
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.12", import: ["@cacheTag"])
      type Query { a: Int @cacheTag(format: "a") }`;
    const logger = fakeLogger();
    await serveSupergraph([{ name: "a", sdl, url }], { logger });
    expect(logger.warn).not.toHaveBeenCalled();
  });

  test("explains a wrong supergraph or option", async () => {
    const compose = (address) =>
      composeSupergraph([{ name: "products", sdl: "type Query { a: Int }", url: address }]);
    const good = await compose(url);
    const taken = await serveSubgraph((await buildShop()).products, { port: 0 });
    afterTest(taken.stop);
    for (const [supergraph, options, message] of [
      [Promise.resolve(good), {}, /Await it first/],
      ["type {", {}, /not SDL/],
      [await compose("products:4001"), {}, /"products" has the URL "products:4001"/],
      [good, { subgraphs: { product: {} } }, /Did you mean "products"/],
      [good, { forwardHeaders: ["host"] }, /"forwardHeaders" must be/],
      [good, { returnHeaders: ["Cache-Control"] }, /always no-store/],
      [good, { subgraphs: { products: { headers: { a: "x\r\nb: y" } } } }, /cannot send "a"/],
      [good, { gatewaySecret: "" }, /"gatewaySecret" must be/],
      [good, { port: Number(new URL(taken.url).port) }, /already in use/],
    ]) {
      await expect(serveGateway(supergraph, { port: 0, ...options })).rejects.toThrow(message);
    }
  });
});

test("the example in the docs serves", async () => {
  const { supergraph } = await serveShop({}, { gatewaySecret: "shared" });
  setEnv({ PORT: "0", HOST: "", GATEWAY_SECRET: "shared" });
  const log = jest.spyOn(console, "log").mockImplementation(() => {});
  afterTest(() => log.mockRestore());
  const gateway = await serveExample(supergraph);
  afterTest(gateway.stop);
  const query = '{ header(name: "accept-language") }';
  const { body } = await post(gateway.url, query, { "accept-language": "fi" });
  expect(body).toEqual({ data: { header: "fi" } });
});
