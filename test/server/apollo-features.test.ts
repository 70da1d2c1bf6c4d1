import { ApolloServerPluginCacheControl } from "@apollo/server/plugin/cacheControl";
import { ApolloServerPluginInlineTraceDisabled } from "@apollo/server/plugin/disabled";
import { Trace } from "@apollo/usage-reporting-protobuf";
import { GraphQLError, parse } from "graphql";
import { persisted, post, request, routes, serve } from "./clients";
import { shop } from "./shop";

const ftv1 = { "apollo-federation-include-trace": "ftv1" };
const onRequest = (listener) => ({ requestDidStart: async () => listener });

test("ftv1 traces every field, and leaves the user's schema alone", async () => {
  const subgraph = shop();
  const { url } = await serve(subgraph);
  const query = "{ product { id related { name } } }";
  const names = ({ child }) => child.flatMap((node) => [node.responseName, ...names(node)]);
  // Often enough for the operation to be compiled, with and without a trace.
  for (let i = 0; i < 30; i++) {
    const { body } = await post(url, query, ftv1);
    const { root } = Trace.decode(Buffer.from(body.extensions.ftv1, "base64"));
    expect(names(root)).toEqual(["product", "id", "related", "name"]);
    expect((await post(url, query)).body).toEqual({ data: body.data });
  }
  expect(subgraph.schema.getType("Product").getFields().id.resolve).toBeUndefined();
});

test("only a request whose fields are watched runs on the instrumented schema", async () => {
  const subgraph = shop();
  subgraph.schema.getQueryType().getFields().user.resolve = (_, __, ___, { schema }) =>
    schema === subgraph.schema ? "plain" : "instrumented";
  const { url } = await serve(subgraph, { plugins: [onRequest({})] });
  expect((await post(url, "{ user }", ftv1)).body.data.user).toBe("instrumented");
  expect((await post(url, "{ user }")).body.data.user).toBe("plain");
});

describe("automatic persisted queries", () => {
  const query = "{ product { id } }";
  const extensions = persisted(query);
  const data = { product: { id: "1" } };

  test("are learnt by one replica and served by another that shares its cache", async () => {
    const store = new Map();
    const cache = {
      get: async (key) => store.get(key),
      set: async (key, value) => void store.set(key, value),
      delete: async (key) => store.delete(key),
    };
    const one = await serve(shop(), { persistedQueries: { cache } });
    const other = await serve(shop(), { persistedQueries: { cache } });
    expect((await post(one.url, { extensions })).text).toContain("PERSISTED_QUERY_NOT_FOUND");
    expect((await post(one.url, { query, extensions })).body).toEqual({ data });
    expect((await post(other.url, { extensions })).body).toEqual({ data });
  });

  test("refuse a wrong hash, and can be turned off", async () => {
    expect((await post((await serve(shop())).url, { query: "{ user }", extensions })).status).toBe(
      400,
    );
    const { url } = await serve(shop(), { persistedQueries: false });
    expect((await post(url, { query, extensions })).text).toContain(
      "PERSISTED_QUERY_NOT_SUPPORTED",
    );
  });
});

describe("a user's plugin", () => {
  test("sees the life of the server and of each request", async () => {
    const seen = [];
    const note = (name) => async () => void seen.push(name);
    const plugin = {
      serverWillStart: async () => ({ serverWillStop: note("stop") }),
      ...onRequest({
        parsingDidStart: note("parse"),
        validationDidStart: note("validate"),
        executionDidStart: async () => ({
          willResolveField: ({ info }) => void seen.push(info.fieldName),
        }),
        willSendResponse: note("send"),
      }),
    };
    const { url, stop } = await serve(shop(), { plugins: [plugin] });
    await post(url, "{ product { id } }");
    await post(url, "{ product { id } }");
    await stop();
    expect(seen.join(" ")).toBe("parse validate product id send product id send stop");
  });

  test("can refuse an operation, and add to the context", async () => {
    const plugin = onRequest({
      async didResolveOperation({ operationName, contextValue }) {
        if (!operationName) throw new GraphQLError("Name it");
        contextValue.user = operationName;
      },
    });
    const { url } = await serve(shop(), { plugins: [plugin] });
    expect((await post(url, "{ user }")).body.errors[0].message).toBe("Name it");
    expect((await post(url, "query Ann { user }")).body).toEqual({ data: { user: "Ann" } });
  });

  test("can supply the text of a request that has none", async () => {
    const plugin = {
      async requestDidStart({ request }) {
        const { body, search } = request.http;
        const id = body?.id ?? new URLSearchParams(search).get("id");
        if (id === "known") request.query = "{ product { id } }";
      },
    };
    const { url } = await serve(shop(), { plugins: [plugin] });
    const headers = { "apollo-require-preflight": "1" };
    const expected = { data: { product: { id: "1" } } };
    expect((await post(url, { id: "known" })).body).toEqual(expected);
    expect((await request(`${url}?id=known`, { headers })).body).toEqual(expected);
    for (const at of [url, (await serve(shop())).url]) {
      const { status, body, headers } = await post(at, { id: "other" });
      expect([status, body.errors[0].extensions.code, headers.get("cache-control")]).toEqual([
        400,
        "BAD_REQUEST",
        "no-store",
      ]);
    }
  });

  test("can choose another operation", async () => {
    const plugin = onRequest({
      didResolveOperation: async ({ request }) => void (request.operationName = "B"),
    });
    const { url } = await serve(shop(), { plugins: [plugin] });
    const query = "query A { user } query B { product { id } }";
    const { body } = await post(url, { query, operationName: "A" });
    expect(body).toEqual({ data: { product: { id: "1" } } });
  });

  test("can supply the document, which is then the one that is judged", async () => {
    let text = "{ user }";
    const plugin = onRequest({
      didResolveSource: async (context) =>
        void (context.document = parse(text, { noLocation: true })),
    });
    const { url } = await serve(shop(), { plugins: [plugin], limits: { depth: 1 } });
    expect((await post(url, "document:1")).body).toEqual({ data: { user: null } });
    const { errors } = (await post(url, "{ product { related { id } } }")).body;
    expect(errors).toMatchObject([{ extensions: { limit: "depth" } }]);
    text = "subscription { event }";
    expect((await post(url, "{ user }")).status).toBe(400);
  });

  test("can answer in a media type of its own", async () => {
    const plugin = onRequest({
      async willSendResponse({ request, response }) {
        if (request.http.headers.get("accept") === "application/vnd.shop+json")
          response.http.headers.set("content-type", "application/vnd.shop+json");
      },
    });
    const { url } = await serve(shop(), { plugins: [plugin] });
    const statusFor = async (accept) => (await post(url, "{ user }", { accept })).status;
    expect(await statusFor("application/vnd.shop+json")).toBe(200);
    expect(await statusFor("text/csv")).toBe(406);
  });

  test("that replaces a resolver at the start is obeyed", async () => {
    const plugin = {
      async serverWillStart({ schema }) {
        schema.getType("Product").getFields().name.resolve = () => "redacted";
      },
    };
    const { url } = await serve(shop(), { plugins: [plugin] });
    expect((await post(url, "{ product { name } }")).body.data.product.name).toBe("redacted");
  });

  test("takes the place of the default of its kind", async () => {
    const plugins = [
      ApolloServerPluginCacheControl({ defaultMaxAge: 5 }),
      ApolloServerPluginInlineTraceDisabled(),
    ];
    const { body, headers } = await post((await serve(shop(), { plugins })).url, "{ user }", ftv1);
    expect([headers.get("cache-control"), body.extensions]).toEqual([
      "max-age=5, public",
      undefined,
    ]);
  });
});

test.each(Object.entries(routes))("validationRules hold on the %s route", async (_name, send) => {
  const noUser = (context) => ({
    Field: ({ name }) =>
      void (name.value === "user" && context.reportError(new GraphQLError("No"))),
  });
  const { url } = await serve(shop(), { validationRules: [noUser] });
  expect(await send(url, { query: "{ user }" })).toEqual({
    errors: [{ message: "No", extensions: { code: "GRAPHQL_VALIDATION_FAILED" } }],
  });
});
