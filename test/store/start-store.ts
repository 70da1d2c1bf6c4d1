// The sample store in this process: four real servers on embedded databases, behind a gateway.
import { dataFolder } from "./data-folder";
import { rmSync } from "node:fs";
import { serveSubgraph } from "subgraft/server";
import { composeSupergraph, serveGateway, type GatewayOptions } from "subgraft/supergraph";
import { post } from "./post";

// The modules read these as they load. A test must never reach the developer's own database.
for (const name of ["DATABASE_URL", "REDIS_URL", "GATEWAY_SECRET", "TOKEN_SECRET", "TOKEN_SECONDS"])
  delete process.env[name];

/** Call it once in a test file. Each database opens, in about a second, when it is first used. */
export async function startStore(gatewayOptions: GatewayOptions = {}) {
  const folder = (process.env.STORE_DATA = await dataFolder());
  const accounts = await import("../../samples/store/accounts");
  const products = await import("../../samples/store/products");
  const inventory = await import("../../samples/store/inventory");
  const reviews = await import("../../samples/store/reviews");
  const modules = [accounts, products, inventory, reviews];
  const local = { port: 0, host: "127.0.0.1", stopOnSignals: false };

  const subgraphs = await Promise.all(
    modules.map(async (module) => {
      const subgraph = await module.default;
      const server = await serveSubgraph<object>(subgraph, { ...module.serverOptions, ...local });
      return { name: subgraph.name, sdl: subgraph.sdl, ...server };
    }),
  );
  const supergraph = await composeSupergraph(
    subgraphs.map(({ name, sdl, url }) => ({ name, sdl, url })),
  );
  // On a busy machine, opening the databases can take longer than the default timeout.
  const gateway = await serveGateway(supergraph, {
    ...local,
    subgraphTimeoutMs: 150_000,
    ...gatewayOptions,
  });

  return {
    /** The gateway's, for HTTP and WebSocket. */
    url: gateway.url,
    supergraph,
    modules,
    urlOf: (name: string) => subgraphs.find((subgraph) => subgraph.name === name)!.url,
    /** Kysely, with camelCase columns: `db.products.selectFrom("products").selectAll().execute()`. */
    db: {
      accounts: accounts.db,
      products: products.db,
      inventory: inventory.db,
      reviews: reviews.db,
    },
    /** Sends an operation to the gateway, and gives `{ data, errors }`. */
    send: (query: string, variables = {}, headers = {}) =>
      post(gateway.url, query, variables, headers),
    /** Resolves when the reviews subgraph next starts a subscription. Call it before subscribing. */
    nextSubscription() {
      const { subscribe } = reviews.events;
      return new Promise<void>((resolve) => {
        reviews.events.subscribe = (topic) => {
          reviews.events.subscribe = subscribe;
          setImmediate(resolve);
          return subscribe(topic);
        };
      });
    },
    async stop() {
      await gateway.stop();
      await Promise.all(subgraphs.map(({ stop }) => stop()));
      await products.worker.stop();
      await Promise.all(modules.map(({ db }) => db.destroy()));
      rmSync(folder, { recursive: true });
    },
  };
}

export type Store = Awaited<ReturnType<typeof startStore>>;
