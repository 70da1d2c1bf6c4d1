import { healthOptions } from "../../docs/examples/operations/health";
import { serve as serveExample } from "../../docs/examples/server/serve";
import { bus, servePrices } from "../../docs/examples/subscriptions/prices";
import { afterTest, collect, connect, post, request, serve, setEnv } from "./clients";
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

test("the subscription example admits a known token, and lets go of the bus", async () => {
  const { url, stop } = await servePrices(0, async (token) => (token === "t" ? "ann" : undefined));
  afterTest(stop);
  const query = "subscription { priceChanged }";
  await expect(collect(connect(url), query)).rejects.toMatchObject({ code: 4403 });

  const listening = new Promise((resolve) => bus.once("newListener", resolve));
  const results = connect(url, { connectionParams: { token: "t" } }).iterate({ query });
  await listening;
  bus.emit("price", 2.5);
  expect((await results.next()).value).toEqual({ data: { priceChanged: 2.5 } });
  const released = new Promise((resolve) => bus.once("removeListener", resolve));
  await Promise.all([results.return(), released]);
  expect(bus.listenerCount("price")).toBe(0);
});
