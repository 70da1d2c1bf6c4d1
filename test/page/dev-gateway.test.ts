import { once } from "node:events";
import { request } from "node:http";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { buildSubgraph } from "subgraft";
import { serveSubgraph } from "subgraft/server";
import { composeSupergraph } from "subgraft/supergraph";
import { Arg, Int, Query, Resolver } from "type-graphql";
import { WebSocket } from "ws";
import { serveDevGateway } from "../../src/dev-page";
import { toPlanStep } from "../../src/dev-page/describe-fetches";
import { traceOperations } from "../../src/dev-page/trace-operations";
import { RequestGuard } from "../../src/dev-page/request-guard";

@Resolver()
class Echo {
  @Query(() => String)
  repeat(@Arg("times", () => Int) times) {
    return "a".repeat(times);
  }
}

const app = "http://localhost:5173";
const events = "/__subgraft/events";
let subgraph, server, supergraph, gateway;

beforeAll(async () => {
  subgraph = await buildSubgraph({ name: "echo", resolvers: [Echo] });
  server = await serveSubgraph(subgraph, { port: 0, stopOnSignals: false });
  supergraph = await composeSupergraph([{ name: "echo", sdl: subgraph.sdl, url: server.url }]);
});
afterAll(() => server.stop());
beforeEach(async () => {
  gateway = await serveDevGateway({ port: 0, stopOnSignals: false, origins: [app] });
});
afterEach(() => gateway.stop());

async function send(path, headers = {}, body = undefined) {
  const { hostname, port } = new URL(gateway.url);
  const method = body ? "POST" : "GET";
  const sent = request({ hostname, port, path, method, headers, agent: false }).end(body);
  const [response] = await once(sent, "response");
  return response;
}

const post = (query, headers) =>
  send("/graphql", { "content-type": "application/json", ...headers }, JSON.stringify({ query }));

/** Connects as a page does, and gives a function that waits for the next event. */
async function listen() {
  const reader = createInterface({ input: await send(events) });
  const lines = reader.on("error", () => {})[Symbol.asyncIterator]();
  return async function next() {
    const { value } = await lines.next();
    return value.startsWith("data: ") ? JSON.parse(value.slice(6)) : next();
  };
}

test("the page and all that it names are served before there is a supergraph", async () => {
  for (const path of ["/", "/graphql"]) {
    const page = await send(path, { accept: "text/html" });
    expect(page.headers["content-security-policy"]).toMatch(/^default-src 'none'/);
    expect(page.headers["content-security-policy"]).not.toMatch(/unsafe|http|\*/);
    const named = [...(await text(page)).matchAll(/(?:src|href)="(.*?)"/g)].map(([, url]) => url);
    const assets = await Promise.all(named.map((url) => send(url)));
    expect(assets.map((asset) => asset.resume().headers["content-type"].split(";")[0])).toEqual([
      "image/svg+xml",
      "text/css",
      "text/javascript",
    ]);
  }
  expect((await post("{ __typename }")).statusCode).toBe(503);
});

test("the bundled packages' licenses come with it", async () => {
  const licenses = await text(await send("/__subgraft/licenses.txt"));
  for (const name of ["graphiql", "react-dom", "codemirror"]) {
    expect(licenses).toMatch(new RegExp(`^${name} \\S+ \\(MIT\\)\n\n[^-]*Copyright`, "m"));
  }
});

test.each(["../index.js", "%2e%2e/index.js", "constructor", ""])("no asset is %j", async (name) => {
  expect((await send(`/__subgraft/${name}`)).statusCode).toBe(404);
});

describe("the guard", () => {
  beforeEach(() => gateway.update(supergraph));

  async function statuses(headers) {
    const socket = new WebSocket(gateway.url, "graphql-transport-ws", { headers });
    const [upgrade] = await Promise.race([
      once(socket, "upgrade"),
      once(socket, "unexpected-response").then(([, response]) => [response]),
    ]);
    socket.on("error", () => {}).terminate();
    const replies = {
      page: await send("/", { accept: "text/html", ...headers }),
      script: await send("/__subgraft/page.js", headers),
      events: await send(events, headers),
      graphql: await post("{ __typename }", headers),
    };
    const codes = Object.entries(replies).map(([name, reply]) => [
      name,
      reply.destroy().statusCode,
    ]);
    return { ...Object.fromEntries(codes), socket: upgrade.statusCode === 403 ? 403 : "passed" };
  }
  const open = { page: 200, script: 200, events: 200, graphql: 200, socket: "passed" };
  const shut = { page: 403, script: 403, events: 403, graphql: 403, socket: 403 };

  test.each([
    [{}, open],
    [{ host: "localhost:8080", origin: "http://localhost:8080" }, open],
    [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, open],
    [{ host: "rebound.test", origin: "http://rebound.test" }, shut],
    [{ origin: "http://other.test" }, shut],
    [{ origin: "http://127.0.0.1:1" }, shut],
    [{ origin: "null" }, shut],
    [{ "sec-fetch-site": "same-site", "sec-fetch-dest": "script" }, shut],
    [{ origin: app }, { ...open, script: 403, events: 403 }],
  ])("%j", async (headers, expected) => expect(await statuses(headers)).toEqual(expected));
});

test.each([
  ["127.0.0.1", "[::1]:4000", true],
  ["127.0.0.1", "Shop.LOCALHOST", true],
  ["127.0.0.1", "box.test:4000", true],
  ["laptop.test", "laptop.test:4000", true],
  ["0.0.0.0", "192.0.2.1:4000", true],
  ["127.0.0.1", "192.0.2.1:4000", false],
  ["0.0.0.0", "rebound.test", false],
  ["127.0.0.1", "127.0.0.1.rebound.test", false],
  ["127.0.0.1", "notlocalhost", false],
  ["127.0.0.1", "rebound.test@localhost", false],
  ["127.0.0.1", undefined, false],
])("listening on %s, the host %s is answered: %s", (address, host, answered) => {
  const refusal = new RequestGuard(address, ["http://box.test:4000"]).refuse(
    { headers: { host } },
    [],
  );
  expect(refusal).toEqual(answered ? undefined : expect.stringContaining("--origin"));
});

test("a page is told the present state, then each change", async () => {
  await gateway.update(supergraph);
  gateway.showProblems(["old"]);
  gateway.showProblems(["\u001b[31mred\u001b[0m\n\ndata: still one problem"]);
  const next = await listen();
  const { map } = await next();
  expect(map.subgraphs).toEqual([{ name: "echo", url: server.url }]);
  expect((await next()).problems).toEqual(["red\n\ndata: still one problem"]);

  await expect(gateway.update("type Query { a: Int }")).rejects.toThrow("not a supergraph");
  gateway.showProblems([]);
  expect((await next()).problems).toEqual([]);

  await gateway.update(supergraph.sdl.replace("repeat(", "again("));
  expect((await next()).map.digest).not.toBe(map.digest);
});

test("operations are reported with their fetches, but introspection is not", async () => {
  await gateway.update(supergraph);
  const next = await listen();
  await next();
  await post("{ __schema { queryType { name } } }");
  await post("query Long { long: repeat(times: 50000) }");
  await post("{ unknown }");

  const { operation } = await next();
  expect(operation).toMatchObject({ name: "Long", type: "query", outcome: "success" });
  expect(operation.fetches).toMatchObject([{ subgraph: "echo", summary: "repeat", errorCount: 0 }]);
  expect(operation.fetches[0].result).toMatch(/^[^]{10000}\n… and 400\d\d more characters$/);
  expect((await next()).operation).toMatchObject({
    fetches: [],
    errorCodes: ["GRAPHQL_VALIDATION_FAILED"],
  });
});

test("a plan is given without a fetch, and only to the page's own origin", async () => {
  const ask = (body, headers = {}) =>
    send("/__subgraft/plan", { "content-type": "application/json", ...headers }, body);
  const replyTo = async (body) => JSON.parse(await text(await ask(body)));
  const body = JSON.stringify({ query: "query ($n: Int!) { repeat(times: $n) }" });
  expect((await replyTo(body)).errors[0].message).toContain("no supergraph yet");

  // Nothing listens at this subgraph's URL.
  await gateway.update(supergraph.sdl.replace(server.url, "http://127.0.0.1:1/graphql"));
  expect((await replyTo(body)).plan).toMatchObject({
    kind: "fetch",
    subgraph: "echo",
    summary: "repeat",
  });
  for (const bad of ["{", "null", '{"query":7}', '{"query":"{"}', '{"query":"{ nope }"}']) {
    expect(await replyTo(bad)).toMatchObject({ errors: [{ message: expect.any(String) }] });
  }
  expect((await ask(body, { origin: app })).statusCode).toBe(403);
});

test("a plan's fetches past the limit are counted", () => {
  const fetch = { kind: "fetch", subgraph: "a", paths: ["x.y", "z"], query: "{ a }" };
  const step = { kind: "fetch", subgraph: "a", summary: "x.y, z", query: "{ a }" };
  expect(toPlanStep({ kind: "parallel", nodes: Array(103).fill(fetch) })).toEqual({
    kind: "sequence",
    steps: [
      { kind: "parallel", steps: Array(100).fill(step) },
      { kind: "omitted", fetches: 3 },
    ],
  });
});

test("only the latest operations are kept", async () => {
  await gateway.update(supergraph);
  for (let n = 1; n <= 22; n++) await post(`query Q${n} { repeat(times: 1) }`);
  const next = await listen();
  await next();
  expect((await next()).operation.name).toBe("Q3");
});

test("an operation's fetches are put in order, and those past the limit are counted", () => {
  const report = jest.fn();
  const { watch, onOperation } = traceOperations(report);
  const onFetch = watch();
  const query = "query ($r: [_Any!]!) { _entities(representations: $r) { __typename } }";
  const variables = { r: [{ __typename: "A" }, { __typename: "B" }, { __typename: "A" }] };
  for (let startMs = 103; startMs > 0; startMs--)
    onFetch({ query, variables, startMs, result: {} });
  onOperation({ type: "query", startedAt: new Date() }, onFetch);

  const [{ fetches, omitted }] = report.mock.lastCall;
  expect([fetches.length, omitted]).toEqual([100, 3]);
  expect(fetches[0]).toMatchObject({ startMs: 4, summary: "2 × A, 1 × B" });
});

test("stopping ends an open page's events", async () => {
  const feed = await send(events);
  const closed = new Promise((resolve) => feed.on("error", resolve).on("end", resolve).resume());
  await gateway.stop();
  await closed;
  await expect(send(events)).rejects.toMatchObject({ code: "ECONNREFUSED" });
});
