import { context, metrics, propagation, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { W3CTraceContextPropagator } from "@opentelemetry/core";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import * as sdk from "@opentelemetry/sdk-trace-base";
import { createServer } from "node:http";
import { buildSubgraph, describeObject, describeQuery, describeSubscription } from "subgraft";
import { createFetchHandler, createHandler } from "subgraft/server";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { ID } from "type-graphql";
import { serveTraced } from "../../docs/examples/operations/open-telemetry";
import {
  afterTest,
  deferred,
  collect,
  connect,
  fakeLogger,
  listenOn,
  post,
  routes,
  serve,
  setEnv,
} from "./clients";
import { startRouter } from "./subscribers";

const exporter = new sdk.InMemorySpanExporter();
const provider = new sdk.BasicTracerProvider({
  spanProcessors: [new sdk.SimpleSpanProcessor(exporter)],
});
provider.register({
  propagator: new W3CTraceContextPropagator(),
  contextManager: new AsyncLocalStorageContextManager().enable(),
});
beforeEach(() => exporter.reset());
afterAll(() => [context, metrics, propagation, trace].forEach((api) => api.disable()));

const [traceId, callerId] = ["a".repeat(32), "b".repeat(16)];
const caller = { traceparent: `00-${traceId}-${callerId}-01` };

/** Starts a span under the active one, as a database's instrumentation does. */
async function sql(name, result?) {
  await new Promise(setImmediate);
  trace.getTracer("database").startSpan(`sql ${name}`).end();
  return result;
}

function shop() {
  const product = describeObject("Product")
    .key("id")
    .field("id", { type: () => ID })
    .batchField("stock", {
      type: () => Number,
      resolve: (all) =>
        sql(
          "stock",
          all.map(() => 1),
        ),
    })
    .resolveReference((all) => sql("products", all), { batch: true });
  const brand = describeObject("Brand")
    .key("id")
    .field("id", { type: () => ID })
    .resolveReference((reference) => {
      if (reference.id === "throws") throw new RangeError("No such brand");
      if (reference.id === "rejects") return Promise.reject(new RangeError("No such brand"));
      // A query builder, which runs whenever it is awaited.
      return reference.id === "lazy"
        ? { then: (done) => sql("brand", reference).then(done) }
        : reference;
    });
  const query = describeQuery().field("top", {
    type: () => product,
    resolve: () => sql("top", { id: "1" }),
  });
  const subscription = describeSubscription().field("changed", {
    type: () => product,
    subscribe: async () => {
      await sql("listen");
      return (async function* () {
        yield { id: "1" };
      })();
    },
  });
  return buildSubgraph({ name: "shop", types: [query, subscription, brand] });
}

const start = async (options = {}) =>
  serve(await shop(), { openTelemetry: true, logger: fakeLogger(), ...options });

const entities = (__typename, ids, fields = "id") => ({
  query: `query Q($r: [_Any!]!) { _entities(representations: $r) { ... on ${__typename} { ${fields} } } }`,
  variables: { r: ids.map((id) => ({ __typename, id })) },
});

/** Each finished span with its ancestors, as `caller > query > sql top`. */
async function branches() {
  await provider.forceFlush();
  const spans = exporter.getFinishedSpans();
  const branchOf = (id) => {
    const span = spans.find((it) => it.spanContext().spanId === id);
    if (!span) return id === callerId ? "caller" : (id ?? "root");
    return `${branchOf(span.parentSpanId)} > ${span.name}`;
  };
  return spans.map((span) => branchOf(span.spanContext().spanId)).sort();
}
const spanNamed = (name) => exporter.getFinishedSpans().find((span) => span.name === name);

test.each(Object.keys(routes))(
  "on the %s route, spans nest before and after compiling",
  async (route) => {
    const { url, stop } = await start({ context: () => sql("user", {}) });
    const ids = Array.from({ length: 120 }, (_, id) => id);
    for (let run = 0; run < 4; run++)
      await routes[route](url, entities("Product", ids, "stock"), caller);
    await stop();
    const expected = [
      "caller > query",
      "caller > query > batch Product.stock",
      "caller > query > batch Product.stock > sql stock",
      "caller > query > reference Product",
      "caller > query > reference Product > sql products",
      "caller > query > sql user",
    ];
    // A WebSocket also makes a context as it connects, outside any operation.
    const found = (await branches()).filter(
      (it) => route !== "websocket" || it !== "root > sql user",
    );
    expect(found).toEqual(expected.flatMap((it) => Array(4).fill(it)));
    expect(spanNamed("query")).toMatchObject({
      kind: SpanKind.SERVER,
      status: { code: SpanStatusCode.UNSET },
      attributes: { "graphql.operation.type": "query", "graphql.operation.name": "Q" },
    });
    expect(spanNamed("query").spanContext().traceId).toBe(traceId);
    expect(spanNamed("batch Product.stock").attributes).toEqual({ "subgraft.batch.size": 120 });
  },
);

const changed = "subscription { changed { stock } }";
const subscriptionBranches = (parent) =>
  ["", " > batch Product.stock", " > batch Product.stock > sql stock", " > sql listen"].map(
    (rest) => `${parent} > subscription${rest}`,
  );

test.each([
  ["websocket", (url) => collect(connect(url, { connectionParams: caller }), changed)],
  ["sse", (url) => post(url, changed, { ...caller, accept: "text/event-stream" })],
  [
    "multipart",
    (url) => post(url, changed, { ...caller, accept: 'multipart/mixed;subscriptionSpec="1.0"' }),
  ],
])("a subscription over %s has one span for as long as it is open", async (_, subscribe) => {
  const { url, stop } = await start();
  await subscribe(url);
  await stop();
  expect(await branches()).toEqual(subscriptionBranches("caller"));
});

test("so has a subscription over HTTP callbacks", async () => {
  const router = await startRouter();
  const { url, stop } = await start(router.options);
  const completed = deferred();
  const { extensions } = router.expectCallbacks(({ action }) => {
    if (action === "complete") completed.resolve();
  });
  await post(url, { query: changed, extensions }, caller);
  await completed.promise;
  await stop();
  expect(await branches()).toEqual(subscriptionBranches("caller"));
});

test("the Fetch handler makes the same spans", async () => {
  const handler = await createFetchHandler(await shop(), {
    openTelemetry: true,
    logger: fakeLogger(),
  });
  afterTest(handler.stop);
  const headers = { ...caller, "content-type": "application/json" };
  const body = JSON.stringify({ query: "{ top { id } }" });
  const response = await handler(
    new Request("http://localhost/graphql", { method: "POST", headers, body }),
  );
  expect(await response.json()).toEqual({ data: { top: { id: "1" } } });
  expect(await branches()).toEqual(["caller > query", "caller > query > sql top"]);
});

test("a trace context that is not text is ignored", async () => {
  const { url, stop } = await start();
  await collect(
    connect(url, { connectionParams: { traceparent: [{}], tracestate: 5 } }),
    "{ top { id } }",
  );
  await stop();
  expect(await branches()).toEqual(["root > query", "root > query > sql top"]);
});

test.each(["throws", "rejects"])(
  "a resolver that %s fails its span and the operation's",
  async (id) => {
    const { body } = await post((await start()).url, entities("Brand", [id]));
    expect(body.errors[0].message).toBe("No such brand");
    await provider.forceFlush();
    const status = { code: SpanStatusCode.ERROR };
    expect(spanNamed("reference Brand")).toMatchObject({
      status,
      attributes: { "error.type": "RangeError" },
      events: [{ name: "exception" }],
    });
    expect(spanNamed("query")).toMatchObject({
      status,
      attributes: { "error.type": "INTERNAL_SERVER_ERROR" },
    });
  },
);

test("an operation that is not understood has the conventions' name", async () => {
  setEnv({ PORT: "0" });
  const { url, stop } = await serveTraced({ ...(await shop()), warnings: [] });
  afterTest(stop);
  await post(url, "{");
  expect(await branches()).toEqual(["root > GraphQL Operation"]);
  expect(spanNamed("GraphQL Operation").attributes["error.type"]).toBe("GRAPHQL_PARSE_FAILED");
});

test("a query builder runs once, under its resolver's span", async () => {
  await post((await start()).url, entities("Brand", ["lazy"]));
  expect((await branches()).filter((it) => it.includes("sql"))).toEqual([
    "root > query > reference Brand > sql brand",
  ]);
});

test("an execution has at most 1,000 spans of resolvers", async () => {
  const ids = Array.from({ length: 1010 }, (_, id) => String(id));
  const { body } = await post((await start()).url, entities("Brand", ids));
  await provider.forceFlush();
  expect([body.data._entities.length, exporter.getFinishedSpans().length]).toEqual([1010, 1001]);
});

test("a server without the option makes no span, beside one that has it", async () => {
  await post((await start()).url, entities("Brand", ["1"]), caller);
  await post((await start({ openTelemetry: false })).url, entities("Brand", ["1"]), caller);
  expect(await branches()).toEqual(["caller > query", "caller > query > reference Brand"]);
});

test("the span of HTTP instrumentation comes between the caller's and the operation's", async () => {
  const handler = await createHandler(await shop(), { openTelemetry: true, logger: fakeLogger() });
  afterTest(handler.stop);
  const server = createServer((req, res) => {
    const parent = propagation.extract(context.active(), req.headers);
    trace.getTracer("http").startActiveSpan("POST", {}, parent, (span) => {
      context.bind(context.active(), req);
      handler(req, res);
      span.end();
    });
  });
  await post(await listenOn(server), "{ __typename }", caller);
  expect(await branches()).toEqual(["caller > POST", "caller > POST > query"]);
});

test("durations go to a histogram, in seconds, even if its provider comes late", async () => {
  const { url } = await start();
  await post(url, "{ top { id } }");
  const reader = new (class extends MetricReader {
    async onForceFlush() {}
    async onShutdown() {}
  })();
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  afterTest(() => metrics.disable());
  const before = performance.now();
  for (const query of ["query A { top { id } }", "query B { top { id } }", "{"])
    await post(url, query);
  const seconds = (performance.now() - before) / 1000;

  const [{ descriptor, dataPoints }] = (await reader.collect()).resourceMetrics.scopeMetrics[0]
    .metrics;
  expect(descriptor).toMatchObject({ name: "graphql.server.request.duration", unit: "s" });
  const common = { "subgraft.name": "shop", "subgraft.transport": "http" };
  expect(dataPoints.map(({ attributes, value }) => [attributes, value.count])).toEqual([
    [{ ...common, "graphql.operation.type": "query" }, 2],
    [{ ...common, "error.type": "GRAPHQL_PARSE_FAILED" }, 1],
  ]);
  expect(dataPoints[0].value.sum).toBeGreaterThan(0);
  expect(dataPoints[0].value.sum).toBeLessThan(seconds);
});

describe("the gateway", () => {
  async function startGateway() {
    const subgraph = await shop();
    const server = await start();
    const supergraph = await composeSupergraph([
      { name: "shop", sdl: subgraph.sdl, url: server.url },
    ]);
    const gateway = await serveGateway(supergraph, {
      port: 0,
      openTelemetry: true,
      logger: fakeLogger(),
    });
    afterTest(gateway.stop);
    return { url: gateway.url, stop: () => gateway.stop().then(server.stop) };
  }

  test("passes the trace on, under a span for each fetch", async () => {
    const { url, stop } = await startGateway();
    await post(url, "{ top { id } }", caller);
    await stop();
    expect((await branches()).at(-1)).toBe("caller > query > fetch shop > query > sql top");
    expect(spanNamed("fetch shop").kind).toBe(SpanKind.CLIENT);
  });

  test("passes on the trace of a subscription", async () => {
    const { url, stop } = await startGateway();
    await collect(connect(url, { headers: caller }), changed);
    await stop();
    expect(await branches()).toEqual([
      "caller > subscription",
      ...subscriptionBranches("caller > subscription"),
    ]);
  });
});

test("without @opentelemetry/api, only the option fails, and says what to install", async () => {
  await jest.isolateModulesAsync(async () => {
    jest.doMock("@opentelemetry/api", () => {
      throw new Error("Cannot find module");
    });
    const { createRecorder } = await import("../../src/server/recorder");
    expect(createRecorder("shop", { onOperation() {} }, console)).toBeDefined();
    expect(() => createRecorder("shop", { openTelemetry: true }, console)).toThrow(
      "npm install @opentelemetry/api",
    );
  });
  jest.dontMock("@opentelemetry/api");
});
