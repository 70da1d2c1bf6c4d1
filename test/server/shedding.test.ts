import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { gzipSync } from "node:zlib";
import { afterTest, collect, connect, deferred, post, request, serve } from "./clients";
import { entitiesQuery, representations, shop } from "./shop";

/** A server whose `{ call }` waits until it is released. */
async function serveWaiting(limits, options = {}) {
  const gate = deferred();
  let entered;
  const call = () => (entered.resolve(), gate.promise);
  const { url } = await serve(shop(), { limits, context: () => ({ call }), ...options });
  afterTest(() => gate.resolve("done"));
  async function occupy(padding = 0, init = {}) {
    entered = deferred();
    const reply = post(
      url,
      { query: "{ call }", variables: { unused: "x".repeat(padding) } },
      {},
      init,
    );
    await entered.promise;
    return { reply };
  }
  return { url, occupy, release: () => gate.resolve("done") };
}

const outcome = ({ status, headers, body }) => [
  status,
  headers.get("retry-after"),
  body.errors?.[0].extensions.code,
];
const shed = [503, "1", "SERVICE_UNAVAILABLE"];
const served = [200, null, undefined];

test("past inFlightRequests a request gets 503, /health answers, and room comes back", async () => {
  const { url, occupy, release } = await serveWaiting({ inFlightRequests: 2 });
  const waiting = [await occupy(), await occupy()];
  expect(outcome(await post(url, "{ user }"))).toEqual(shed);
  expect((await request(new URL("/health", url))).status).toBe(200);
  release();
  for (const { reply } of waiting) expect(outcome(await reply)).toEqual(served);
  expect(outcome(await post(url, "{ user }"))).toEqual(served);
});

test("a request counts until its resolvers end, though its client has left", async () => {
  const left = deferred();
  const ended = deferred();
  const { url, occupy, release } = await serveWaiting(
    { inFlightRequests: 1 },
    { onOperation: ended.resolve },
  );
  const controller = new AbortController();
  (await occupy(0, { signal: controller.signal })).reply.catch(left.resolve);
  controller.abort();
  await left.promise;
  expect(outcome(await post(url, "{ user }"))).toEqual(shed);
  release();
  await ended.promise;
  expect(outcome(await post(url, "{ user }"))).toEqual(served);
});

test("no way to end a request keeps its place", async () => {
  const { url } = await serve(shop(), {
    limits: { inFlightRequests: 1, resultValues: 30_000, bodyBytes: 1e6 },
  });
  const entities = (count) => ({ query: entitiesQuery, variables: { r: representations(count) } });
  const requests = [
    [200, () => post(url, "{ crashLater }")],
    [200, () => post(url, entities(10_000))],
    [200, () => post(url, entities(20_000))],
    [200, () => post(url, "{ product { id } }", { "apollo-federation-include-trace": "ftv1" })],
    [400, () => post(url, {}, {}, { body: "{" })],
    [413, () => post(url, " ".repeat(2e6))],
    [400, () => request(url)],
    [200, () => post(url, "{ user }")],
  ];
  for (const [status, send] of requests) expect((await send()).status).toBe(status);
});

describe.each([[[]], [[{}]]])("with most of inFlightBytes in use (plugins: %j)", (plugins) => {
  const large = { query: "{ user }", variables: { unused: "x".repeat(200_000) } };
  let url;
  beforeEach(async () => {
    const server = await serveWaiting({ inFlightBytes: 4e6 }, { plugins });
    await server.occupy(650_000);
    url = server.url;
  });

  test("a large body is refused before it is sent, and a small request is served", async () => {
    const headers = { "content-type": "application/json", "content-length": 200_000 };
    const req = httpRequest(url, { method: "POST", headers }).on("error", () => {});
    req.flushHeaders();
    const [res] = await once(req, "response");
    req.destroy();
    expect([res.statusCode, res.headers["retry-after"]]).toEqual([503, "1"]);
    expect(outcome(await post(url, "{ user }"))).toEqual(served);
  });

  test.each([
    [
      "a body that unpacks",
      () =>
        post(url, {}, { "content-encoding": "gzip" }, { body: gzipSync(JSON.stringify(large)) }),
    ],
    [
      "a body of tiny objects",
      () => post(url, { query: "{ user }", variables: { unused: Array(10_000).fill({}) } }),
    ],
    [
      "a large document",
      () => post(url, `{ ${Array.from({ length: 900 }, (_, n) => `a${n}: user`)} }`),
    ],
    [
      "a large result",
      () =>
        post(url, {
          query: `query ($v: _Any) { ${Array.from({ length: 40 }, (_, n) => `a${n}: echo(value: $v)`)} }`,
          variables: { v: "x".repeat(10_000) },
        }),
    ],
  ])("%s is shed", async (_, send) => {
    expect(outcome(await send())).toEqual(shed);
  });

  test("a large WebSocket operation is shed alone", async () => {
    const client = connect(url, { lazy: false });
    expect(await collect(client, large)).toMatchObject([
      { errors: [{ extensions: { code: "SERVICE_UNAVAILABLE" } }] },
    ]);
    expect(await collect(client, "{ user }")).toEqual([{ data: { user: null } }]);
  });
});
