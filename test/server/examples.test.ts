import { createServer } from "node:http";
import { createHandler } from "subgraft/server";
import { healthOptions } from "../../docs/examples/operations/health";
import { serveTenants, tenants } from "../../docs/examples/server/async-context";
import { options as deadline } from "../../docs/examples/server/deadline";
import { serve as serveExample } from "../../docs/examples/server/serve";
import { pubSub, servePrices } from "../../docs/examples/subscriptions/prices";
import {
  afterTest,
  collect,
  connect,
  deferred,
  listenOn,
  post,
  request,
  serve,
  setEnv,
} from "./clients";
import { shop } from "./shop";

test("the first example serves its gateway", async () => {
  setEnv({ PORT: "0", GATEWAY_SECRET: "sesame" });
  const log = jest.spyOn(console, "log").mockImplementation(() => {});
  const { url, stop } = await serveExample(shop()).finally(() => log.mockRestore());
  afterTest(stop);
  const { body } = await post(url, "{ user }", { "x-gateway-secret": "sesame", "x-user": "ann" });
  expect(body).toEqual({ data: { user: "ann" } });
});

test("the health example reports each service", async () => {
  const services = { database: { query: async () => ({ rows: [] }) }, cache: { isReady: false } };
  const { url } = await serve(shop(), healthOptions(services));
  expect((await request(new URL("/health", url))).body).toEqual({
    status: "degraded",
    checks: { database: "healthy", cache: "degraded" },
  });
});

test("the subscription example admits a known token, and leaves its topic", async () => {
  const { url, stop } = await servePrices(0, async (token) => (token === "t" ? "ann" : undefined));
  afterTest(stop);
  const query = "subscription { priceChanged }";
  await expect(collect(connect(url), query)).rejects.toMatchObject({ code: 4403 });

  const [listening, released] = [deferred(), deferred()];
  const { subscribe } = pubSub;
  jest.spyOn(pubSub, "subscribe").mockImplementation((topic) => {
    const events = subscribe(topic);
    listening.resolve();
    jest.spyOn(events, "return").mockImplementation(async () => released.resolve(topic));
    return events;
  });
  const results = connect(url, { connectionParams: { token: "t" } }).iterate({ query });
  await listening.promise;
  for (let price = 0; price < 1100; price++) pubSub.publish("price", price);
  for (let price = 0; price < 1100; price++)
    expect((await results.next()).value).toEqual({ data: { priceChanged: price } });
  await results.return();
  expect(await released.promise).toBe("price");
});

test("the async context example gives resolvers the tenant", async () => {
  const handler = await createHandler(shop(), {
    context: () => ({ call: () => tenants.getStore() }),
  });
  const url = await listenOn(serveTenants(handler));
  expect((await post(url, "{ call }")).body).toEqual({ data: { call: new URL(url).host } });
});

test("the deadline example gives up its fetch", async () => {
  const left = deferred();
  const silent = await listenOn(createServer((_, res) => res.on("close", left.resolve)));
  const subgraph = shop();
  subgraph.schema.getQueryType().getFields().call.resolve = (_, __, { load }) => load(silent);
  const { url } = await serve(subgraph, { ...deadline, limits: { operationMs: 500 } });
  expect((await post(url, "{ call }")).text).toContain("operationMs");
  await left.promise;
});
