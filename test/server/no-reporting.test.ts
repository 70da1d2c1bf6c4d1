import { createServer } from "node:http";
import { ApolloServer } from "@apollo/server";
import { fakeLogger, listenOn, post, request, serve, setEnv } from "./clients";
import { shop } from "./shop";

// A server that reaches for one of these fails to start, before it could report to anyone.
jest.mock("@apollo/server/plugin/usageReporting", () => {
  throw new Error("Usage reporting was installed");
});
jest.mock("@apollo/server/plugin/schemaReporting", () => {
  throw new Error("Schema reporting was installed");
});

beforeEach(() => setEnv({ APOLLO_KEY: "service:shop:key", APOLLO_GRAPH_REF: "shop@test" }));

test("a plain Apollo Server would report", () =>
  expect(new ApolloServer({ schema: shop().schema }).start()).rejects.toThrow("was installed"));

test("Apollo's variables turn on no reporting, and there is no landing page", async () => {
  setEnv({ APOLLO_SCHEMA_REPORTING: "true" });
  const { url } = await serve(shop(), { plugins: [{}] });
  const page = await request(url, { headers: { accept: "text/html" } });
  expect([page.status, page.headers.get("content-type")]).toEqual([
    400,
    expect.stringContaining("json"),
  ]);
});

test("a user's own reporting plugin and landing page work", async () => {
  const { ApolloServerPluginUsageReporting } = jest.requireActual(
    "@apollo/server/plugin/usageReporting",
  );
  const received = jest.fn((_req, res) => res.end("{}"));
  const endpointUrl = await listenOn(createServer(received));
  const plugins = [
    ApolloServerPluginUsageReporting({ endpointUrl }),
    { serverWillStart: async () => ({ renderLandingPage: async () => ({ html: "Hello" }) }) },
  ];
  const onOperation = jest.fn();
  const { url, stop } = await serve(shop(), { plugins, onOperation, logger: fakeLogger() });
  expect((await request(url, { headers: { accept: "text/html" } })).text).toBe("Hello");
  await post(url, "{ user }");
  await stop();
  expect([received.mock.calls.length, onOperation.mock.calls.length]).toEqual([1, 1]);
});
