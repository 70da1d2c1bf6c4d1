// Default limits, NODE_ENV=production, and a heap of 256 MB.
import { afterTest, collect, connect, post, request } from "../server/clients";
import {
  aliases,
  entities,
  expectAlive,
  fields,
  nested,
  range,
  stall,
  startProcess,
  subscribeRaw,
  until,
} from "./straining";

const http = async (url, payload) => (await post(url, payload)).body;
const websocket = async (url, payload) => (await collect(connect(url), payload))[0];
const refusal = (limit) => ({
  data: null,
  errors: [
    {
      message: expect.stringMatching(new RegExp(`limits\\.(${limit})\\.`)),
      extensions: { code: "LIMIT_EXCEEDED", limit: expect.stringMatching(limit) },
    },
  ],
});
const schemaFields = "__schema { types { name fields { name type { name kind } } } }";
const publish = async (url, count) =>
  (await http(url, `mutation { publish(count: ${count}) }`)).data.publish;

function useProcess(start) {
  const holder = { servers: [] };
  beforeAll(async () => (holder.server = await start(holder.servers)));
  afterEach(() => expectAlive(holder.server));
  afterAll(() => [holder.server, ...holder.servers].forEach((server) => server?.kill()));
  return holder;
}

describe.each([
  ["the direct route", [], http],
  ["Apollo's route", ["apollo"], http],
  ["a WebSocket, with compile: false", ["interpreted"], websocket],
])("on %s", (_, flags, send) => {
  const it = useProcess(() => startProcess(["people", ...flags]));

  test.each([
    ["friends six deep", nested("friends", 6), "resultValues"],
    ["async friends six deep", nested("laterFriends", 6), "inFlightBytes"],
    ["many async fields", `{ many(count: 20000) { ${aliases("later0", 200)} } }`, "resultValues"],
    [
      "aliases of __typename",
      `{ many(count: 25000) { ${aliases("__typename", 1000)} } }`,
      "resultValues",
    ],
    ["a long alias", `{ many(count: 25000) { ${"a".repeat(200_000)}: id } }`, "resultBytes"],
    ["1,000 aliases of _service", `{ ${aliases("_service { sdl }", 1000)} }`, "resultBytes"],
    ["200 aliases of __schema", `{ ${aliases(schemaFields, 200)} }`, "resultValues"],
    [
      "text that JSON makes six times as long",
      {
        query: `query ($t: String) { ${aliases("echo(text: $t)", 36)} }`,
        variables: { t: "\x01".repeat(800_000) },
      },
      "resultBytes",
    ],
  ])("%s: refused", async (_what, payload, limit) => {
    // The third run is compiled.
    for (let run = 0; run < (flags.length > 0 ? 1 : 3); run++)
      expect(await send(it.server.url, payload)).toEqual(refusal(limit));
  });

  test.each(["plain", "later"])("25,000 entities of ten %s fields are served", async (kind) => {
    const { data, errors } = await send(it.server.url, entities(25_000, fields(kind, 10)));
    expect([errors, data._entities.length, data._entities[24_999][`${kind}9`]]).toEqual([
      undefined,
      25_000,
      "24999.9",
    ]);
  });

  test.each(["guarded", "refused"])(
    "25,000 entities with five %s fields give a short list of errors",
    async (kind) => {
      const { data, errors } = await send(it.server.url, entities(25_000, `id ${fields(kind, 5)}`));
      expect([data._entities.length, errors.length]).toEqual([25_000, 1001]);
      expect(errors[1000]).toMatchObject({
        message: expect.stringContaining("124000 more errors"),
        extensions: { code: "LIMIT_EXCEEDED", limit: "resultErrors" },
      });
    },
  );

  test("25,000 resolvers that throw leave a short log", async () => {
    it.server.log = "";
    expect((await send(it.server.url, entities(25_000, "crash"))).errors).toHaveLength(1001);
    await until(() => it.server.log.includes("not logged: 990"));
    expect(it.server.log.length).toBeLessThan(30_000);
  });
});

describe("with a trace of every field", () => {
  const it = useProcess(() => startProcess(["people"]));
  const traced = async (payload) =>
    (await post(it.server.url, payload, { "apollo-federation-include-trace": "ftv1" })).body;

  test.each([
    ["friends six deep", nested("friends", 6)],
    ["async friends six deep", nested("laterFriends", 6)],
    ["many fields", `{ many(count: 20000) { ${aliases("id", 100)} } }`],
    ["a long alias", `{ many(count: 25000) { ${"a".repeat(200_000)}: id } }`],
  ])("%s: refused", async (_, query) => {
    expect(await traced(query)).toMatchObject(refusal("resultValues|resultBytes|inFlightBytes"));
  });

  test("25,000 entities of ten fields are served", async () => {
    const { data, errors } = await traced(entities(25_000, fields("plain", 10)));
    expect([errors, data._entities.length]).toEqual([undefined, 25_000]);
  });
});

describe("under load", () => {
  const it = useProcess(() => startProcess(["people"]));
  const waiting = "query ($t: String) { wait(ms: 3000, text: $t) }";

  test.each([
    ["text", () => ({ t: "x".repeat(2e6) })],
    ["tiny objects", () => ({ unused: Array(660_000).fill({}) })],
  ])("of 120 requests with 2 MB of %s, some get 503, and small ones pass", async (_, variables) => {
    const body = Buffer.from(JSON.stringify({ query: waiting, variables: variables() }));
    const replies = range(120).map(() => post(it.server.url, {}, {}, { body }));
    await Promise.race(replies);
    expect((await request(new URL("/health", it.server.url))).status).toBe(200);
    await expectAlive(it.server);
    const outcomes = (await Promise.all(replies)).map(
      ({ status, headers, body }) => `${status} ${headers.get("retry-after") ?? body.data.wait}`,
    );
    expect([...new Set(outcomes)].sort()).toEqual(["200 done", "503 1"]);
  });

  test("large results that wait at the same time are answered or shed", async () => {
    const replies = await Promise.all(
      range(20).map(() => post(it.server.url, "{ many(count: 25000) { slow } }")),
    );
    const outcomes = replies.map(({ status, body }) => `${status} ${body.data?.many.length}`);
    expect([...new Set(outcomes)].sort()).toEqual(["200 25000", "503 undefined"]);
  });
});

async function expectStalledSubscriberToEndAlone(url) {
  const stalled = await subscribeRaw(url, "subscription { news }");
  const reader = await subscribeRaw(url, "subscription { news }");
  afterTest(() => [stalled, reader].forEach(({ socket }) => socket.terminate()));
  await until(async () => (await publish(url, 0)) === 2);
  stall(stalled.socket);
  let sent = 0;
  for (let subscribers = 2; subscribers === 2 && sent < 50_000;) {
    subscribers = await publish(url, 1100);
    sent += 1100;
    await until(() => reader.messages.length === sent);
  }
  expect(reader.messages.filter(({ type }) => type === "next")).toHaveLength(sent);
  stalled.socket.resume();
  await until(() => stalled.messages.at(-1)?.type === "error");
  expect(stalled.messages.at(-1).payload).toMatchObject([
    { message: expect.stringContaining("behind"), extensions: { code: "LIMIT_EXCEEDED" } },
  ]);
}

describe("at a subgraph", () => {
  const it = useProcess(() => startProcess(["people"]));
  test("a subscriber that stops reading ends, and another gets every burst", () =>
    expectStalledSubscriberToEndAlone(it.server.url));
});

describe("through the gateway", () => {
  const it = useProcess(async (servers) => {
    servers.push(...(await Promise.all([startProcess(["people"]), startProcess(["scores"])])));
    return startProcess(["gateway", ...servers.map(({ url }) => url)]);
  });

  test.each([
    ["friends six deep", nested("friends", 6)],
    [
      "friends four deep, with another subgraph's fields",
      nested("friends", 4, aliases("score", 5)),
    ],
    ["200 aliases of __schema", `{ ${aliases(schemaFields, 200)} }`],
  ])("%s: refused", async (_, query) => {
    const { errors } = await http(it.server.url, query);
    expect(errors[0].extensions).toMatchObject({
      code: "LIMIT_EXCEEDED",
      limit: expect.any(String),
    });
  });

  test("friends four deep are served", async () => {
    const { data, errors } = await http(it.server.url, nested("friends", 4, "score"));
    expect([errors, data.users[9].friends[9].friends[9].friends[9].friends[9]]).toEqual([
      undefined,
      { score: 5 },
    ]);
  });

  test("a subscriber that stops reading ends, and another gets every burst", () =>
    expectStalledSubscriberToEndAlone(it.server.url));
});
