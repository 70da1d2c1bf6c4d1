import { execFile } from "node:child_process";
import { once } from "node:events";
import { connect as connectTcp } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { GraphQLError } from "graphql";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { testSubgraph } from "subgraft/testing";
import {
  afterTest,
  collect,
  connect,
  deferred,
  fakeLogger,
  persisted,
  post,
  request,
  routes,
  serve,
} from "./clients";
import { items, tenants } from "./every-route";
import { shop } from "./shop";
import { transports } from "./subscribers";

const never = () => new Promise(() => {});
const get = (url, params, headers = { "apollo-require-preflight": "1" }) =>
  request(`${url}?${new URLSearchParams(params)}`, { headers });

describe("operationMs", () => {
  const limits = { operationMs: 50 };

  describe.each(["requestDidStart", "didResolveOperation"])("in a plugin's %s", (hook) => {
    test.each([
      ["ends just after the deadline", () => sleep(70)],
      ["ends when the signal aborts", (signal) => once(signal, "abort")],
      ["fails when the signal aborts", (signal) => sleep(60_000, 0, { signal })],
    ])("a wait that %s starts no mutation", async (_, wait) => {
      const write = jest.fn();
      const stall = async ({ contextValue }) => void (await wait(contextValue.signal));
      const plugin = {
        requestDidStart: hook === "requestDidStart" ? stall : async () => ({ [hook]: stall }),
      };
      const { url } = await serve(await items(), {
        limits,
        logger: fakeLogger(),
        plugins: [plugin],
        context: ({ signal }) => ({ signal, hooks: { write } }),
      });
      const { status, body } = await post(url, "mutation { write }");
      expect([status, body]).toMatchObject([
        200,
        { data: null, errors: [{ extensions: { limit: "operationMs" } }] },
      ]);
      expect(write).not.toHaveBeenCalled();
    });
  });

  test("asks a WebSocket whose context is slow to try again, and does not forbid it", async () => {
    const closed = deferred();
    const { url } = await serve(shop(), { limits, context: never });
    connect(url, { lazy: false, onNonLazyError: closed.resolve });
    expect((await closed.promise).code).toBe(1013);
  });

  test.each([
    [{}],
    [{ compile: false, limits: { ...limits, resultValues: Infinity } }],
    [{ plugins: [{}] }],
  ])("answers a mutation, and starts no further field of it (%j)", async (options) => {
    const first = deferred();
    const write = jest.fn(() => first.promise);
    const { url } = await serve(await items(), {
      limits,
      context: () => ({ hooks: { write } }),
      ...options,
    });
    const { status, body } = await post(url, "mutation { a: write b: write }");
    expect([status, body]).toMatchObject([
      200,
      { data: null, errors: [{ message: expect.stringContaining("may have taken effect") }] },
    ]);
    first.resolve("late");
    await sleep(20);
    expect(write).toHaveBeenCalledTimes(1);
  });

  test.each(["context", "plugin"])("runs nothing after a %s that was too slow", async (slow) => {
    const [late, write] = [deferred(), jest.fn()];
    const context = async () => (slow === "context" && (await late.promise), { hooks: { write } });
    const plugins =
      slow === "plugin"
        ? [{ requestDidStart: async () => ({ didResolveOperation: () => late.promise }) }]
        : [];
    const { url } = await serve(await items(), { limits, context, plugins });
    expect((await post(url, "mutation { write }")).text).toContain("operationMs");
    late.resolve();
    await sleep(20);
    expect(write).not.toHaveBeenCalled();
  });

  test("is seen by plugins", async () => {
    const didEncounterErrors = jest.fn(async () => {});
    const plugins = [{ requestDidStart: async () => ({ didEncounterErrors }) }];
    await post(
      (await serve(shop(), { limits, plugins, context: () => ({ call: never }) })).url,
      "{ call }",
    );
    expect(didEncounterErrors.mock.calls[0][0].errors[0].extensions.limit).toBe("operationMs");
  });

  test("does not count the wait for an event", async () => {
    async function* events() {
      for (const event of ["a", "b"]) yield await sleep(250, event);
    }
    const { url } = await serve(shop(), {
      limits: { operationMs: 200 },
      context: () => ({ events }),
    });
    expect(await collect(connect(url), "subscription { event }")).toEqual([
      { data: { event: "a" } },
      { data: { event: "b" } },
    ]);
  });

  test("closes a source that opens too late", async () => {
    const [late, closed] = [deferred(), deferred()];
    const { url } = await serve(shop(), {
      limits,
      context: () => ({ events: () => late.promise }),
    });
    expect(JSON.stringify(await collect(connect(url), "subscription { event }"))).toContain(
      "operationMs",
    );
    late.resolve({
      [Symbol.asyncIterator]: () => ({ next: never, return: async () => closed.resolve("closed") }),
    });
    expect(await closed.promise).toBe("closed");
  });

  test("holds in the gateway, which gives up its fetch", async () => {
    const subgraph = await items();
    const left = deferred();
    const context = ({ signal }) => (
      signal.addEventListener("abort", left.resolve),
      { hooks: { value: never } }
    );
    const { url } = await serve(subgraph, { context, drainTimeoutMs: 10 });
    const { sdl } = await composeSupergraph([{ name: "items", sdl: subgraph.sdl, url }]);
    const gateway = await serveGateway(sdl, {
      port: 0,
      limits: { operationMs: 2000 },
      logger: fakeLogger(),
    });
    afterTest(gateway.stop);
    expect((await post(gateway.url, "{ item { value } }")).body).toMatchObject({
      data: null,
      errors: [{ extensions: { limit: "operationMs" } }],
    });
    await left.promise;
  });
});

test("the test kit passes on its caller's async context", async () => {
  const client = await testSubgraph(await items(), {
    context: { hooks: { value: () => tenants.getStore() } },
  });
  const results = await Promise.all(
    ["a", "b"].map((name) => tenants.run(name, () => client.execute("{ item { value } }"))),
  );
  expect(JSON.stringify(results)).toMatch(/"value":"a".*"value":"b"/);
});

describe("plugins", () => {
  test.each([
    ["valid", "user", 0],
    ["invalid", "nope\n nor", 2],
  ])("see a long %s query parsed and validated", async (_, fields, count) => {
    const seen = [];
    const listener = {
      parsingDidStart: async ({ source }) => void seen.push(source.length),
      validationDidStart: async () => async (errors) => void seen.push(errors?.length ?? 0),
    };
    const { url } = await serve(shop(), { plugins: [{ requestDidStart: async () => listener }] });
    const query = `\n{ ${fields} }`.padEnd(5000);
    const { body } = await post(url, query);
    expect(seen).toEqual([5000, count]);
    expect(body).toEqual((await post((await serve(shop())).url, query)).body);
  });

  test("hear of a malformed request once, and may answer a browser", async () => {
    const invalidRequestWasReceived = jest.fn(async () => {});
    const plain = await serve(shop(), { plugins: [{ invalidRequestWasReceived }] });
    const html = { accept: "text/html,*/*;q=0.8" };
    expect([(await post(plain.url, {})).status, (await get(plain.url, {}, html)).status]).toEqual([
      400, 400,
    ]);
    expect(invalidRequestWasReceived).toHaveBeenCalledTimes(2);
    const paged = await serve(shop(), {
      plugins: [
        { serverWillStart: async () => ({ renderLandingPage: async () => ({ html: "Hi" }) }) },
      ],
    });
    expect((await get(paged.url, {}, html)).headers.get("content-type")).toBe("text/html");
  });
});

test.each(Object.entries(routes))(
  "the errors of a long query do not each read it (%s)",
  async (_, send) => {
    const { url } = await serve(shop());
    const many = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(" ");
    const matchAll = jest.spyOn(String.prototype, "matchAll");
    afterTest(() => matchAll.mockRestore());
    for (const [query, variables] of [
      [`{ ${many(300, (i) => `a${i}: crash`)} }`],
      [
        `query ($id: ID = 1) { ${many(300, (i) => `a${i}: product(id: $id) { id }`)} }`,
        { id: null },
      ],
      [`{ echo(${many(300, () => "value: 1")}) }`],
      [
        `query (${many(300, (i) => `$v${i}: Int!`)}) { echo(value: [${many(300, (i) => `$v${i}`)}]) }`,
      ],
    ]) {
      matchAll.mockClear();
      const { errors } = await send(url, { query: "\n".repeat(20_000) + query, variables });
      expect(errors[0].locations[0].line).toBe(20_001);
      expect(matchAll.mock.contexts.filter((text) => text.length > 20_000).length).toBeLessThan(10);
    }
  },
);

describe.each([[[]], [[{}]]])("GET (plugins: %j)", (plugins) => {
  test.each(["operationName", "variables", "extensions"])(
    "takes an empty %s as absent",
    async (name) => {
      const { url } = await serve(shop(), { plugins });
      expect((await get(url, { query: "{ user }", [name]: "" })).body).toEqual({
        data: { user: null },
      });
    },
  );

  test("refuses a mutation, a possible forgery and malformed parameters", async () => {
    const { url } = await serve(shop(), { plugins });
    const query = "{ user }";
    const replies = await Promise.all([
      get(url, { query: 'mutation { rename(name: "x") { id } }' }),
      get(url, { query }, {}),
      get(url, { query }, { "content-type": "text/plain" }),
      get(url, { query }, { "content-type": "text/xml" }),
      get(url, { query, variables: "[" }),
      get(url, [
        ["query", query],
        ["query", query],
      ]),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([405, 400, 400, 415, 400, 400]);
    expect(replies[0].headers.get("allow")).toBe("POST");
  });
});

test("a persisted query is shared with traced requests, under Apollo's key, and only if valid", async () => {
  const store = new Map();
  const cache = {
    get: async (key) => store.get(key),
    set: jest.fn(async (key, text) => void store.set(key, text)),
  };
  const { url } = await serve(shop(), { persistedQueries: { cache, ttl: 60 } });
  for (const query of ["{ nope }", "{ user }"])
    await post(url, { query, extensions: persisted(query) });
  const extensions = persisted("{ user }");
  expect(cache.set.mock.calls).toEqual([
    [`apq:${extensions.persistedQuery.sha256Hash}`, "{ user }", { ttl: 60 }],
  ]);
  expect(await routes.traced(url, { extensions })).toEqual({ data: { user: null } });
});

test("Apollo Server is loaded for a trace, and not for a GET, a hash, a refusal or cache hints", async () => {
  const program = `
    const { buildSubgraph, describeQuery } = require("./dist");
    const isLoaded = () => Object.keys(require.cache).some((path) => /@apollo.server./.test(path));
    (async () => {
      const types = [describeQuery().field("a", { type: () => String, resolve: () => "a", cacheControl: { maxAge: 5 } })];
      const options = { compile: false, limits: { resultValues: Infinity } };
      const handler = await require("./dist/server").createFetchHandler(await buildSubgraph({ name: "a", types }), options);
      const get = (search, more) =>
        handler(new Request("http://127.0.0.1/?" + search, { headers: { "apollo-require-preflight": "1", ...more } }));
      const { headers } = await get("query={a}");
      await get('extensions={"persistedQuery":{"version":1,"sha256Hash":"0"}}');
      await get("");
      const before = isLoaded();
      await get("query={a}", { "apollo-federation-include-trace": "ftv1" });
      console.log(headers.get("cache-control"), before, isLoaded());
    })();`;
  const { stdout } = await promisify(execFile)(process.execPath, ["-e", program], {
    cwd: `${__dirname}/../..`,
    env: {},
  });
  expect(stdout).toBe("max-age=5, public false true\n");
});

test("senders that stall or drip are dropped and free their memory, while a slow one is served", async () => {
  const { url } = await serve(shop(), { limits: { inFlightBytes: 64 * 1024 * 1024 } });
  const announce = (bytes) => {
    const socket = connectTcp(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
    afterTest(() => socket.destroy());
    socket.write(
      `POST / HTTP/1.1\r\nhost: x\r\ncontent-type: application/json\r\ncontent-length: ${bytes}\r\n\r\n `,
    );
    return { socket, status: once(socket, "data").then(([head]) => String(head).split(" ")[1]) };
  };
  const large = () => post(url, "{ user }", {}, { body: '{"query":"{ user }"}'.padEnd(4e6) });
  const [stalled, dripping, slow] = [announce(5e6), announce(5e6), announce(1e6)];
  let sent = 1;
  const timer = setInterval(() => {
    dripping.socket.write(" ");
    slow.socket.write(" ".repeat(2000));
    sent += 2000;
  }, 500);
  afterTest(() => clearInterval(timer));
  await sleep(200);
  expect((await large()).status).toBe(503);
  expect(await Promise.all([stalled.status, dripping.status])).toEqual(["408", "408"]);
  expect((await large()).status).toBe(200);
  clearInterval(timer);
  slow.socket.write('{"query":"{ user }"}'.padEnd(1e6 - sent));
  expect(await slow.status).toBe("200");
  await once(stalled.socket, "close");
});

describe("streams", () => {
  const query = "subscription { event }";
  const serveEvents = (events, options = {}) =>
    serve(shop(), { context: () => ({ events }), logger: fakeLogger(), ...options });

  test.each(["text/event-stream", "multipart/mixed;subscriptionSpec=1.0"])(
    "%s is ASCII, and has the boundary only between parts",
    async (accept) => {
      const event = "日本語 😀 \u2028 --graphql ---graphql-- \\--graphql";
      const { url } = await serveEvents(async function* () {
        yield event;
        throw new GraphQLError(event);
      });
      const { text } = await post(url, query, { accept });
      expect(text).toMatch(/^[\n\r -~]*$/);
      const messages = text
        .split("--graphql")
        .flatMap((part) => part.match(/\{".*/g) ?? [])
        .map((json) => JSON.parse(json));
      expect(messages.map((it) => it.errors?.[0].message ?? (it.payload ?? it).data.event)).toEqual(
        [event, event],
      );
    },
  );

  test("an error whose code has no text is sent and recorded", async () => {
    const code = Object.assign(Object.create(null), { n: 1 });
    const ended = deferred();
    const fail = () => Promise.reject(new GraphQLError("Odd", { extensions: { code } }));
    const { url } = await serveEvents(fail, { onOperation: ended.resolve });
    expect(await collect(connect(url), query)).toMatchObject([{ errors: [{ message: "Odd" }] }]);
    expect((await ended.promise).errorCodes).toEqual(['{"n":1}']);
  });

  const unreadable = (error, property = "message") =>
    Object.defineProperty(error, property, {
      get() {
        throw new Error("Unreadable");
      },
    });
  describe.each([
    ["a BigInt in extensions", () => new GraphQLError("Big", { extensions: { id: 1n } })],
    ["a message that throws", () => unreadable(new Error())],
    ["a GraphQL message that throws", () => unreadable(new GraphQLError(""))],
    ["extensions that throw", () => unreadable(new GraphQLError(""), "extensions")],
    ["nodes that throw", () => unreadable(new GraphQLError(""), "nodes")],
  ])("a source's error with %s", (_, makeError) => {
    async function* events() {
      yield "a";
      throw makeError();
    }
    const expected = [
      { data: { event: "a" } },
      { errors: [{ extensions: { code: "INTERNAL_SERVER_ERROR" } }] },
    ];

    test.each(Object.keys(transports))("fails that operation, by %s", async (name) => {
      const { subscribe, options } = await transports[name]();
      expect(
        await subscribe((await serveEvents(events, options)).url, { query }).results,
      ).toMatchObject(expected);
    });

    test.each(Object.entries(routes))("is an error from a resolver too (%s)", async (_, send) => {
      const context = () => ({ call: () => Promise.reject(makeError()) });
      const { url } = await serve(shop(), { context, logger: fakeLogger() });
      expect(await send(url, { query: "{ call }" })).toMatchObject(expected[1]);
    });

    test("leaves its socket open, even if it comes before the first event", async () => {
      const sources = [events, () => Promise.reject(makeError())];
      const closed = jest.fn();
      const client = connect((await serveEvents(() => sources.shift()())).url, {
        lazy: false,
        on: { closed },
      });
      expect(await collect(client, query)).toMatchObject(expected);
      expect(await collect(client, query)).toMatchObject([expected[1]]);
      expect([await collect(client, "{ user }"), closed.mock.calls]).toEqual([
        [{ data: { user: null } }],
        [],
      ]);
    });
  });
});
