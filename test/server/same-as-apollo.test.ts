import { readFileSync } from "node:fs";
import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginLandingPageDisabled } from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import fc from "fast-check";
import { getIntrospectionQuery, GraphQLError } from "graphql";
import { auditServer } from "graphql-http";
import { serveSubgraph } from "subgraft/server";
import { fakeLogger, post } from "./clients";
import { entitiesQuery, representations, shop } from "./shop";

async function context({ req, res }) {
  const user = req.headers.authorization;
  if (user === "broken") throw new Error("No database");
  if (user === "expired") {
    throw new GraphQLError("Expired", { extensions: { code: "EXPIRED", http: { status: 401 } } });
  }
  res.setHeader("set-cookie", "seen=1");
  return { user };
}

let apollo, apolloUrl, direct, piped;

beforeAll(async () => {
  apollo = new ApolloServer({
    schema: shop().schema,
    logger: fakeLogger(),
    plugins: [ApolloServerPluginLandingPageDisabled()],
  });
  const listen = { port: 0, host: "127.0.0.1" };
  apolloUrl = (await startStandaloneServer(apollo, { listen, context })).url;
  direct = await serveSubgraph(shop(), { port: 0, context });
  piped = await serveSubgraph(shop(), { port: 0, context, plugins: [{}] });
});

afterAll(() => Promise.all([apollo.stop(), direct.stop(), piped.stop()]));

async function answer(url, body, requestHeaders) {
  const { status, headers, text } = await post(url, body, requestHeaders);
  const ofTheHost = /^(date|keep-alive|access-control-allow-origin)$/;
  return { status, text, headers: [...headers].filter(([name]) => !ofTheHost.test(name)) };
}

async function expectSameAnswers(body, headers = {}) {
  const ours = await answer(direct.url, body, headers);
  const withPlugin = await answer(piped.url, body, headers);
  // A plugin could have answered in another type, so `accept` is judged last, as in Apollo Server.
  if (ours.status !== 406) expect(withPlugin).toEqual(ours);
  else expect(withPlugin.status).toBe((await answer(apolloUrl, body, headers)).status);
  if (!ours.text.includes('"BAD_REQUEST"'))
    return expect(ours).toEqual(await answer(apolloUrl, body, headers));
  // A malformed request is refused in other words, and before `context` can fail.
  const { status, text } = await answer(apolloUrl, body, { ...headers, authorization: "ann" });
  expect(text).toContain('"BAD_REQUEST"');
  if (headers.accept !== "text/html") expect(ours.status).toBe(status);
}

const queries = [
  "{ product { id name related { id } } user }",
  "{ product { broken } user }",
  "{ crash crashLater throwText refuse badInt }",
  "{ teapot user }",
  "{ bigInt }",
  "{ _service { sdl } }",
  'mutation { rename(name: "x") { name } }',
  "query A { user } query B { product { id } }",
  "query A($id: ID!, $f: Filter) { product(id: $id, filter: $f) { id } }",
  "{ nope alsoNope }",
  "{ product { ...F } } fragment F on Product { related { ...F } }",
  "fragment F on Product { id }",
  "{ product {",
  '{ echo(value: "open',
  " ",
  "",
];

describe("status, headers and body are those of a plain Apollo Server", () => {
  test.each(queries)("for %j", (query) => expectSameAnswers({ query }));

  test("for introspection", () => expectSameAnswers({ query: getIntrospectionQuery() }));

  test("for entities", () =>
    expectSameAnswers({ query: entitiesQuery, variables: { r: representations(3) } }));

  test.each([[{}], [[]], [[{ query: "{ user }" }]], [{ query: 1 }]])("for the body %j", (body) =>
    expectSameAnswers(body),
  );

  test("for generated requests", async () => {
    const usually = (usual, odd) =>
      fc.oneof(
        { arbitrary: fc.constantFrom(...usual), weight: 12 },
        { arbitrary: fc.constantFrom(...odd), weight: 1 },
      );
    const body = fc.record({
      query: fc.constantFrom(...queries),
      operationName: usually([undefined, undefined, null, "A"], ["B", 5]),
      variables: usually(
        [undefined, null, { id: 2 }, { id: null }, { id: 2, f: { size: "HUGE" } }],
        ["{}", [], 0],
      ),
      extensions: usually([undefined, null, { a: 1 }], ["{}", [], { persistedQuery: {} }]),
    });
    const headers = fc.record({
      authorization: usually(["ann"], ["broken", "expired"]),
      "content-type": usually(
        ["application/json", "Application/JSON; charset=UTF-8"],
        ["text/plain"],
      ),
      accept: usually(
        [
          "*/*",
          "application/json",
          "application/graphql-response+json, application/json, multipart/mixed",
          "application/graphql-response+json;q=0.5, application/json",
        ],
        ["text/html", "application/json;callbackSpec=1.0", ""],
      ),
    });
    await fc.assert(fc.asyncProperty(body, headers, expectSameAnswers), { seed: 7, numRuns: 200 });
  });
});

test("the graphql-http audit fails only where Apollo Server does, and the docs name each case", async () => {
  const failures = async (url) =>
    (await auditServer({ url })).filter(({ status }) => status !== "ok");
  const failed = await failures(direct.url);
  const ids = failed.map(({ id }) => id);
  expect(failed.filter(({ name }) => name.startsWith("MUST"))).toEqual([]);
  expect(ids).toEqual((await failures(apolloUrl)).map(({ id }) => id));
  const docs = readFileSync(`${__dirname}/../../docs/reference/server.md`, "utf8");
  expect(ids.filter((id) => !docs.includes(id))).toEqual([]);
});
