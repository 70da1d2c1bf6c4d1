import { GraphQLError } from "graphql";
import { collect, connect, fakeLogger, post, routes, serve } from "./clients";
import { shop } from "./shop";

async function serveRecording(options = {}) {
  const onOperation = jest.fn();
  const context = () => ({ user: "ann" });
  const server = await serve(shop(), { context, onOperation, limits: { aliases: 2 }, ...options });
  const calls = async () => {
    await server.stop();
    return onOperation.mock.calls;
  };
  return { url: server.url, calls };
}

describe.each(Object.entries(routes))("on the %s route", (route, send) => {
  test.each([
    ["query Me { user }", "Me", "query", "success", []],
    ['mutation { rename(name: "x") { id } }', undefined, "mutation", "success", []],
    [
      "query Q { refuse a: refuse crash }",
      "Q",
      "query",
      "partial",
      ["FORBIDDEN", "INTERNAL_SERVER_ERROR"],
    ],
    ["query Q($v: ID!) { product(id: $v) { id } }", "Q", "query", "failure", ["BAD_USER_INPUT"]],
    ["{ nope }", undefined, undefined, "failure", ["GRAPHQL_VALIDATION_FAILED"]],
    ["{", undefined, undefined, "failure", ["GRAPHQL_PARSE_FAILED"]],
    ["{ a: user b: user c: user }", undefined, undefined, "failure", ["LIMIT_EXCEEDED"]],
  ])("%s is recorded once", async (query, name, type, outcome, errorCodes) => {
    const { url, calls } = await serveRecording();
    const before = Date.now();
    await send(url, { query });
    const [[{ startedAt, durationMs, ...record }, context], ...more] = await calls();
    const transport = route === "websocket" ? "websocket" : "http";
    expect(record).toEqual({ subgraph: "shop", name, type, transport, outcome, errorCodes });
    expect(startedAt.getTime()).toBeGreaterThanOrEqual(before);
    expect(durationMs).toBeGreaterThan(0);
    expect([context, more]).toEqual([{ user: "ann" }, []]);
  });
});

test.each(["direct", "traced"])(
  "a refusal by the context is recorded on the %s route",
  async (route) => {
    const context = () =>
      Promise.reject(new GraphQLError("No", { extensions: { code: "EXPIRED" } }));
    const { url, calls } = await serveRecording({ context });
    await routes[route](url, { query: "{ user }" });
    expect(await calls()).toEqual([
      [expect.objectContaining({ outcome: "failure", errorCodes: ["EXPIRED"] }), undefined],
    ]);
  },
);

test("a subscription is recorded once, with the codes of all its events", async () => {
  async function* events() {
    yield new GraphQLError("Odd", { extensions: { code: "ODD" } });
    yield "fine";
  }
  const { url, calls } = await serveRecording({ context: () => ({ events }) });
  await collect(connect(url), "subscription S { event }");
  expect((await calls()).map(([record]) => record)).toMatchObject([
    { name: "S", type: "subscription", outcome: "partial", errorCodes: ["ODD"] },
  ]);
});

test.each([
  () => Promise.reject(new Error("Disk full")),
  () => {
    throw new Error("Disk full");
  },
])("a hook that fails is logged, and costs the client nothing", async (onOperation) => {
  const logger = fakeLogger();
  const { url } = await serve(shop(), { onOperation, logger });
  expect((await post(url, "{ user }")).body).toEqual({ data: { user: null } });
  expect(logger.error.mock.calls).toEqual([[expect.stringContaining("Disk full")]]);
});
