import { getIntrospectionQuery } from "graphql";
import { DocumentCache } from "../../src/server/documents";
import { defaultLimits } from "../../src/server/limits/limits";
import { collect, connect, persisted, post, request, routes, serve } from "./clients";
import { entitiesQuery, representations, shop } from "./shop";

const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(" ");
const nested = (levels) => JSON.parse("[".repeat(levels) + "]".repeat(levels));
const deep = (levels) => `{ product ${"{ related ".repeat(levels - 2)}{ id ${"}".repeat(levels)}`;
const typename = "{ __typename }";

/** For each limit, a request that is exactly of size n. */
const cases = [
  ["queryLength", 30, (n) => ({ query: "{ user }".padEnd(n) })],
  ["tokens", 5, (n) => ({ query: `{ ${times(n - 2, () => "user")} }` })],
  ["depth", 4, (n) => ({ query: deep(n) })],
  [
    "depth",
    4,
    (n) => ({
      query: `{ product { related { ...F } } } fragment F on Product ${deep(n - 2).replace("product", "related")}`,
    }),
  ],
  ["aliases", 3, (n) => ({ query: `{ ${times(n, (i) => `a${i}: user`)} }` })],
  ["selections", 3, (n) => ({ query: `{ ${times(n, (i) => `a${i}: user`)} }` })],
  ["merges", 3, (n) => ({ query: `{ ${times(n, () => "user")} }` })],
  [
    "variableDepth",
    3,
    (n) => ({ query: "query ($v: _Any) { echo(value: $v) }", variables: { v: nested(n) } }),
  ],
  ["variableDepth", 3, (n) => ({ query: `{ echo(value: ${JSON.stringify(nested(n))}) }` })],
  ["representations", 4, (n) => ({ query: entitiesQuery, variables: { r: representations(n) } })],
  [
    "representations",
    6,
    // Two aliases of one variable, a default value, a lone object and a list, partly in a fragment.
    (n) => ({
      query: `query ($r: [_Any!]!, $d: [_Any!]! = [{ id: 1 }]) {
        a: _entities(representations: $r) ${typename}
        b: _entities(representations: $r) ${typename}
        b: _entities(representations: $r) ${typename}
        c: _entities(representations: $d) ${typename}
        ...F
      }
      fragment F on Query {
        d: _entities(representations: { id: 1 }) ${typename}
        e: _entities(representations: [${times(n - 4, () => "{ id: 1 }")}]) ${typename}
      }`,
      variables: { r: representations(1) },
    }),
  ],
];

describe.each(Object.entries(routes))("on the %s route", (_name, send) => {
  test.each(cases)("%s passes at %d and no further", async (limit, most, ofSize) => {
    const { url } = await serve(shop(), { limits: { [limit]: most } });
    expect(await send(url, ofSize(most))).toEqual({ data: expect.any(Object) });
    expect(await send(url, ofSize(most + 1))).toEqual({
      errors: [
        {
          message: expect.stringMatching(`${most} .* limits\\.${limit}\\.$`),
          extensions: { code: "LIMIT_EXCEEDED", limit },
        },
      ],
    });
  });
});

test("a persisted query is held to the limits when it comes by its hash, or by GET", async () => {
  const { url } = await serve(shop(), { limits: { representations: 2, depth: 3 } });
  const extensions = persisted(entitiesQuery);
  await post(url, { query: entitiesQuery, extensions, variables: { r: [] } });
  const byHash = await post(url, { extensions, variables: { r: representations(3) } });
  expect([byHash.status, byHash.body.errors[0].extensions.limit]).toEqual([400, "representations"]);

  const headers = { "content-type": "application/json" };
  const byGet = await request(`${url}?${new URLSearchParams({ query: deep(4) })}`, { headers });
  expect([byGet.status, byGet.body.errors[0].extensions.limit]).toEqual([400, "depth"]);
});

test("bodyBytes holds with a length, without one, and on a socket", async () => {
  const { url } = await serve(shop(), { limits: { bodyBytes: 200 } });
  const text = (size) => '{"query":"{ user }"}'.padEnd(size);
  const sized = (size) => post(url, {}, {}, { body: text(size) });
  const chunked = (size) =>
    post(url, {}, {}, { body: new Blob([text(size)]).stream(), duplex: "half" });
  for (const send of [sized, chunked]) {
    expect((await send(201)).body.errors[0].extensions.limit).toBe("bodyBytes");
    expect((await send(200)).status).toBe(200);
  }
  await expect(collect(connect(url), "{ user }".padEnd(200))).rejects.toMatchObject({ code: 1009 });
});

describe("the defaults", () => {
  test("let 10,000 representations and introspection pass", async () => {
    const { url } = await serve(shop());
    const variables = { r: representations(10_000) };
    const { body } = await post(url, { query: entitiesQuery, variables });
    expect(body.data._entities).toHaveLength(10_000);
    expect((await post(url, getIntrospectionQuery())).body.errors).toBeUndefined();
  });

  const doubling = times(
    40,
    (i) => `fragment F${i} on Product { related { ...F${i + 1} } r${i}: related { ...F${i + 1} } }`,
  );
  const chain = times(1500, (i) => `fragment F${i} on Query { ...F${i + 1} }`);
  test.each([
    ["10,000 levels", deep(10_000), "depth"],
    ["a deep literal", `{ echo(value: ${"[".repeat(10_000)}) }`, "variableDepth"],
    ["a deep type", `query ($v: ${"[".repeat(10_000)}) { user }`, "variableDepth"],
    ["fragments that double", `{ product { ...F0 } } ${doubling}`, "aliases"],
    ["a chain of fragments", `{ ...F0 } ${chain}`, "depth"],
    ["one field, over and over", `{ ${times(14_000, () => "user")} }`, "merges"],
    ["the same, unused", `{ user } fragment F on Query { ${times(9000, () => "user")} }`, "merges"],
    ["repeated arguments", `{ ${times(700, () => "echo(value: [1 2 3 4 5 6 7])")} }`, "merges"],
    ["a million comments", `${"#\n".repeat(1e6)}{ user }`, "queryLength"],
  ])("refuse %s", (_name, query, limit) => {
    const { errors } = new DocumentCache(shop().schema, defaultLimits, []).check({ query });
    expect(errors.map(({ extensions }) => extensions.limit)).toEqual([limit]);
  });
});

test("Infinity lifts a limit", async () => {
  const limits = Object.fromEntries(Object.keys(defaultLimits).map((name) => [name, Infinity]));
  const { url } = await serve(shop(), { limits });
  expect((await routes.direct(url, { query: deep(60) })).errors).toBeUndefined();
  expect((await routes.websocket(url, { query: deep(60) })).errors).toBeUndefined();
});

test("the document cache gives one object for a text, and is bounded by count and bytes", () => {
  const cache = new DocumentCache(shop().schema, defaultLimits, []);
  const check = (query) => cache.check({ query });
  const has = (query) => cache.get(query) !== undefined;
  expect(check("{ user }").document).toBe(check("{ user }").document);
  for (let i = 0; i < 1000; i++) check(`{ a${i}: user }`);
  expect([has("{ user }"), has("{ a0: user }")]).toEqual([false, true]);

  const large = (i) => `{ a${i}: user } #`.padEnd(240_000, "x");
  for (let i = 0; i < 80; i++) check(large(i));
  expect([has(large(0)), has(large(79))]).toEqual([false, true]);
});
