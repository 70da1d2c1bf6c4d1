import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { deferred, post, request, serve } from "./clients";
import { entitiesQuery, representations, shop } from "./shop";

const json = { "content-type": "application/json" };
const send = (url, body, headers = {}) =>
  request(url, { method: "POST", headers: { ...json, ...headers }, body });

test("GraphQL is at /graphql and /, or only at the given path", async () => {
  const usual = await serve(shop());
  expect(usual.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/graphql$/);
  expect((await post(new URL("/?a=1", usual.url), "{ user }")).status).toBe(200);

  const moved = await serve(shop(), { path: "/api/shop" });
  expect((await post(moved.url, "{ user }")).status).toBe(200);
  const { status, body } = await post(new URL("/", moved.url), "{ user }");
  expect([status, body.errors[0].message]).toEqual([404, expect.stringContaining("/api/shop")]);
});

test("GET runs queries but not mutations, and is guarded against forgery", async () => {
  const { url } = await serve(shop());
  const get = (query, headers) => request(`${url}?${new URLSearchParams({ query })}`, { headers });
  expect((await get("{ product { id } }", json)).body).toEqual({ data: { product: { id: "1" } } });
  expect((await get('mutation { rename(name: "x") { id } }', json)).status).toBe(405);
  expect((await get("{ user }", {})).text).toContain("Cross-Site Request Forgery");
});

test.each([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
])("a body in %s is read, and limited by its full size", async (encoding, compress) => {
  const { url } = await serve(shop(), { limits: { bodyBytes: 1000 } });
  const headers = { "content-encoding": encoding };
  const body = '{"query":"{ user }"}';
  expect((await send(url, compress(body), headers)).body).toEqual({ data: { user: null } });
  expect((await send(url, compress(body.padEnd(100_000)), headers)).status).toBe(413);
  expect((await send(url, body, headers)).status).toBe(400);
});

test.each([
  ["{ not json", {}, 400, "not valid JSON"],
  ["", {}, 400, "must be a JSON object"],
  ["null", {}, 400, "must be a JSON object"],
  ["{}", { "content-type": "application/json; charset=utf-16" }, 415, "UTF-8"],
  ["{}", { "content-encoding": "constructor" }, 415, "gzip, deflate or br"],
])("the body %j with %j is refused", async (text, headers, expected, message) => {
  const { url } = await serve(shop());
  const { status, body } = await send(url, text, headers);
  expect(status).toBe(expected);
  expect(body.errors).toEqual([
    { message: expect.stringContaining(message), extensions: { code: "BAD_REQUEST" } },
  ]);
});

test("a character split between chunks arrives whole", async () => {
  const { url } = await serve(shop());
  const bytes = Buffer.from(JSON.stringify({ query: '{ echo(value: "€") }' }));
  const cut = bytes.indexOf("€") + 1;
  const req = httpRequest(url, { method: "POST", headers: json });
  req.write(bytes.subarray(0, cut));
  req.end(bytes.subarray(cut));
  const [res] = await once(req, "response");
  expect(Buffer.concat(await res.toArray()).toString()).toBe('{"data":{"echo":"€"}}\n');
});

test.each([[[]], [[{}]]])("a subscription sent by POST does not run (%j)", async (plugins) => {
  const { url } = await serve(shop(), { plugins });
  const { status, body } = await post(url, "subscription { event }");
  expect([status, body.data]).toEqual([400, undefined]);
  expect(body.errors[0].message).toContain("WebSocket");
});

describe.each([[[]], [[{}]]])("the abort signal (plugins: %j)", (plugins) => {
  test("aborts when the client leaves, even if it is first read afterwards", async () => {
    const [started, aborted] = [deferred(), deferred()];
    const context = (source) => ({
      call: () => {
        source.res.once("close", () => aborted.resolve(source.signal.aborted));
        started.resolve();
        return aborted.promise;
      },
    });
    const { url } = await serve(shop(), { context, plugins });
    const client = new AbortController();
    const reply = post(url, "{ call }", {}, { signal: client.signal });
    await started.promise;
    client.abort();
    await expect(reply).rejects.toThrow("aborted");
    expect(await aborted.promise).toBe(true);
  });

  test("stays quiet for a client that got its answer", async () => {
    const closed = deferred();
    const context = ({ signal, res }) => {
      res.once("close", () => closed.resolve(signal.aborted));
      return {};
    };
    await post((await serve(shop(), { context, plugins })).url, "{ user }");
    expect(await closed.promise).toBe(false);
  });
});

test("a context object that is shared between requests is not written to", async () => {
  const shared = {
    call() {
      this.user = "leaked";
    },
  };
  const { url } = await serve(shop(), { context: () => shared });
  await post(url, "{ call }");
  expect((await post(url, "{ user }")).body.data).toEqual({ user: null });
});

test("the context may be a copy of its source", async () => {
  const context = (source) => ({
    ...source,
    call() {
      return `${this.req.method} ${this.signal.aborted}`;
    },
  });
  const { url } = await serve(shop(), { context });
  expect((await post(url, "{ call }")).body).toEqual({ data: { call: "POST false" } });
});

test.each([1199, 1200, 1201, 6000])(
  "a reply of %i entities is the JSON of all of them",
  async (count) => {
    const { url } = await serve(shop());
    const r = representations(count);
    const reply = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query: entitiesQuery, variables: { r } }),
    });
    const _entities = r.map(({ id }) => ({ id: String(id) }));
    expect(await reply.text()).toBe(`${JSON.stringify({ data: { _entities } })}\n`);
  },
);

test.each(["plain", "café", "日本 😀"])(
  "small and large replies of %s text arrive whole",
  async (word) => {
    const { url } = await serve(shop(), {
      context: ({ req }) => ({ user: word.repeat(+req.headers["x-times"]) }),
    });
    for (const times of [1, 100_000, 1]) {
      const { body } = await post(url, "{ user }", { "x-times": String(times) });
      expect(body).toEqual({ data: { user: word.repeat(times) } });
    }
  },
);
