import { GraphQLError } from "graphql";
import { buildSubgraph, describeObject } from "subgraft";
import { collect, connect, fakeLogger, post, routes, serve, setEnv } from "./clients";
import { shop } from "./shop";

const masked = { message: "Internal server error", extensions: { code: "INTERNAL_SERVER_ERROR" } };

describe.each(Object.entries(routes))("in production, on the %s route", (name, send) => {
  beforeEach(() => setEnv({ NODE_ENV: "production" }));

  test.each(["crash", "crashLater", "throwText", "badInt"])(
    "%s is masked and logged",
    async (field) => {
      const logger = fakeLogger();
      const { url } = await serve(shop(), { logger });
      expect(await send(url, { query: `{ ${field} }` })).toEqual({
        data: { [field]: null },
        errors: [{ ...masked, path: [field], locations: [{ line: 1, column: 3 }] }],
      });
      expect(logger.error.mock.calls).toEqual([
        [expect.stringMatching(new RegExp(`shop at ${field}: .*hunter2.*\\n\\s+at `, "s"))],
      ]);
    },
  );

  test("deliberate errors and the client's mistakes are shown, with no stack", async () => {
    const logger = fakeLogger();
    const { url } = await serve(shop(), { logger });
    const queries = [
      "{ refuse }",
      "{ teapot }",
      "{ nope }",
      "query ($v: ID!) { product(id: $v) { id } }",
    ];
    const errors = [];
    for (const query of queries) errors.push(...(await send(url, { query })).errors);
    expect(errors.map(({ message, extensions }) => [message, extensions])).toEqual([
      ["Not for you", { code: "FORBIDDEN", hint: 1 }],
      ["Short and stout", { code: "INTERNAL_SERVER_ERROR" }],
      [expect.stringContaining("Cannot query"), { code: "GRAPHQL_VALIDATION_FAILED" }],
      [expect.stringContaining("was not provided"), { code: "BAD_USER_INPUT" }],
    ]);
    expect(logger.error).not.toHaveBeenCalled();
  });

  test.each([new Error("hunter2"), "hunter2"])(
    "a context that throws %p is masked",
    async (thrown) => {
      const context = () => Promise.reject(thrown);
      const { url } = await serve(shop(), { context, logger: fakeLogger() });
      const outcome = await send(url, { query: "{ user }" }).catch(({ reason }) => reason);
      expect(outcome).toEqual(name === "websocket" ? masked.message : { errors: [masked] });
    },
  );

  test("_service is answered, and introspection only if asked for", async () => {
    const subgraph = shop();
    const { url } = await serve(subgraph);
    const introspection = { query: "{ __schema { __typename } }" };
    expect((await send(url, { query: "{ _service { sdl } }" })).data._service.sdl).toBe(
      subgraph.sdl,
    );
    expect((await send(url, introspection)).errors[0].message).toContain("has been disabled");
    const open = await serve(subgraph, { introspection: true });
    expect((await send(open.url, introspection)).errors).toBeUndefined();
  });

  test("formatError gets the masked error and the original, and has the last word", async () => {
    const formatError = (formatted, error) => ({
      message: `${formatted.message} (${error.originalError.message.length})`,
    });
    const { url } = await serve(shop(), { formatError, logger: fakeLogger() });
    const { errors } = await send(url, { query: "{ crash }" });
    expect(errors).toEqual([{ message: "Internal server error (16)" }]);
  });

  test("a formatError that throws gives nothing away", async () => {
    const formatError = () => {
      throw new Error("hunter2");
    };
    const { url } = await serve(shop(), { formatError, logger: fakeLogger() });
    expect((await send(url, { query: "{ refuse }" })).errors).toEqual([masked]);
  });
});

test("a trace carries no error's message", async () => {
  const { url } = await serve(shop(), { maskErrors: true, logger: fakeLogger() });
  const { body } = await post(url, "{ crash }", { "apollo-federation-include-trace": "ftv1" });
  const trace = Buffer.from(body.extensions.ftv1, "base64").toString();
  expect(trace).toContain("crash");
  expect(trace).not.toContain("hunter2");
});

test("an error that many entries share is logged once", async () => {
  const logger = fakeLogger();
  const { url } = await serve(shop(), { maskErrors: true, logger });
  expect((await post(url, "{ a: crash b: crash c: crash }")).body.errors).toHaveLength(3);
  expect(logger.error).toHaveBeenCalledTimes(1);
  await post(url, "{ crash }");
  expect(logger.error).toHaveBeenCalledTimes(2);
});

test.each([
  [new Error("hunter2"), masked],
  [
    new GraphQLError("Gone", { extensions: { code: "GONE" } }),
    { message: "Gone", extensions: { code: "GONE" } },
  ],
])("a subscription whose source throws %p ends with a fit error", async (thrown, expected) => {
  async function* events() {
    yield "one";
    throw thrown;
  }
  const options = { context: () => ({ events }), maskErrors: true, logger: fakeLogger() };
  const { url } = await serve(shop(), options);
  expect(await collect(connect(url), "subscription { event }")).toEqual([
    { data: { event: "one" } },
    { errors: [expected] },
  ]);
});

test("in development an error has its message and its stack", async () => {
  setEnv({ NODE_ENV: "development" });
  const [error] = (await post((await serve(shop())).url, "{ crash }")).body.errors;
  expect(error.message).toBe("password=hunter2");
  expect(error.extensions.stacktrace.join()).toContain("shop.ts");
});

test("in development an error's cause is logged, and not sent", async () => {
  setEnv({ NODE_ENV: "development" });
  const thrown = new Error("Failed query", { cause: new Error("ECONNREFUSED") });
  const logger = fakeLogger();
  const context = () => ({ call: () => Promise.reject(thrown) });
  const { body } = await post((await serve(shop(), { context, logger })).url, "{ call }");
  expect(body.errors[0].message).toBe("Failed query");
  expect(JSON.stringify(body)).not.toContain("ECONNREFUSED");
  expect(logger.error.mock.calls).toEqual([[expect.stringMatching(/at call[^]*ECONNREFUSED/)]]);
});

describe.each([[[]], [[{}]]])(
  "what cannot be sent is masked and logged (plugins: %j)",
  (plugins) => {
    test("when formatError returns a BigInt", async () => {
      const logger = fakeLogger();
      const { url } = await serve(shop(), {
        formatError: () => ({ message: 1n }),
        plugins,
        logger,
      });
      expect((await post(url, "{ crash }")).body).toEqual({
        errors: [masked],
        data: { crash: null },
      });
      expect(logger.error.mock.calls).toEqual([[expect.stringContaining("could not write")]]);
    });

    test("when a header is illegal", async () => {
      const logger = fakeLogger();
      const http = { headers: new Map([["x-reason", "two\nlines"]]) };
      const context = () => Promise.reject(new GraphQLError("No", { extensions: { http } }));
      const { url } = await serve(shop(), { context, plugins, logger });
      const { status, body } = await post(url, "{ crash }");
      expect([status, body]).toEqual([500, { errors: [masked] }]);
      expect(logger.error.mock.calls).toEqual([[expect.stringContaining("could not send")]]);
    });
  },
);

test("a reference resolver's crash is masked, and a bad representation is explained", async () => {
  const user = describeObject("User")
    .key("id")
    .field("id", { type: () => String })
    .resolveReference(({ id }) => {
      throw id === "1" ? new Error("hunter2") : "hunter2";
    });
  const subgraph = await buildSubgraph({ name: "users", types: [user] });
  const { url } = await serve(subgraph, { maskErrors: true, logger: fakeLogger() });
  const r = [
    { __typename: "User", id: "1" },
    { __typename: "User", id: "2" },
    { __typename: "Nope" },
  ];
  const query = "query ($r: [_Any!]!) { _entities(representations: $r) { __typename } }";
  expect((await post(url, { query, variables: { r } })).body.errors).toMatchObject([
    masked,
    masked,
    { message: expect.stringContaining("User"), extensions: { code: "BAD_USER_INPUT" } },
  ]);
});

test.each([
  {},
  { compile: false },
  { compile: false, limits: { resultValues: Infinity } },
  { plugins: [{}] },
])("a scalar's error is masked, and the scalar is left as it was (%j)", async (options) => {
  const subgraph = shop();
  const serialize = (value) => {
    throw new GraphQLError(`Not a price: ${value}`, { extensions: { code: "BAD_PRICE" } });
  };
  const scalar = Object.assign(subgraph.schema.getType("_Any"), { serialize });
  const { url } = await serve(subgraph, { ...options, maskErrors: true, logger: fakeLogger() });
  for (const send of [...Object.values(routes), routes.direct]) {
    expect((await send(url, { query: '{ echo(value: "hunter2") }' })).errors).toMatchObject([
      masked,
    ]);
  }
  expect(scalar.serialize).toBe(serialize);
});
