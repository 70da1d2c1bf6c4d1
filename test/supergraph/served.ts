import { setTimeout } from "node:timers/promises";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { afterTest, fakeLogger, serve } from "../server/clients";
import { buildShop, passSource } from "./shop";

/** Waits for a condition. The test's own time-out bounds the wait. */
export async function until(condition) {
  while (!(await condition())) await setTimeout(5, undefined, { ref: false });
}

/** Composes, and serves on a free port until the test ends. */
export async function serveSupergraph(sources, options = {}) {
  const supergraph = await composeSupergraph(sources);
  const gateway = await serveGateway(supergraph, { port: 0, logger: fakeLogger(), ...options });
  afterTest(gateway.stop);
  return { ...gateway, supergraph };
}

export async function serveShop(gatewayOptions = {}, reviewsOptions = {}) {
  const shop = await buildShop();
  const servers = {
    products: await serve(shop.products, passSource),
    reviews: await serve(shop.reviews, { ...passSource, ...reviewsOptions }),
  };
  const logger = fakeLogger();
  const gateway = await serveSupergraph(
    Object.entries(servers).map(([name, { url }]) => ({ ...shop[name], url })),
    { logger, ...gatewayOptions },
  );
  return { shop, servers, gateway, logger, supergraph: gateway.supergraph };
}
