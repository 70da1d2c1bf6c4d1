import type { Subgraph } from "../model/subgraph";
import { FetchExchange } from "./http/fetch-exchange";
import { isRead } from "./http/messages";
import { settleHandlerOptions } from "./options/config";
import type { FetchHandlerOptions, HandlerOptions } from "./options/options";
import { Service } from "./service";

/** A subgraph as a Fetch handler, for Hono, Bun, Deno and the like. */
export interface SubgraphFetchHandler {
  /** Answers a GET of a path that ends in `/health` with the health, and all else as GraphQL. */
  (request: Request): Promise<Response>;
  /** Waits for requests in flight, ends subscriptions and stops plugins. Later requests get 503. */
  readonly stop: () => Promise<void>;
}

/** Makes a Fetch handler that serves the subgraph at whatever path it is mounted on. */
export async function createFetchHandler<Context extends object = object>(
  subgraph: Subgraph,
  options: FetchHandlerOptions<Context> = {},
): Promise<SubgraphFetchHandler> {
  // Every source that this service makes is a FetchContextSource.
  const config = settleHandlerOptions(subgraph, options as HandlerOptions<Context>);
  const service = await Service.start(config, { webSockets: false });
  const handle = (request: Request): Promise<Response> =>
    new Promise((resolve) => {
      if (typeof request?.headers?.get !== "function") {
        throw new TypeError(
          "The handler takes a Fetch Request. In Hono, pass c.req.raw; for node:http, use createHandler.",
        );
      }
      const exchange = new FetchExchange(request, resolve);
      if (isRead(exchange) && exchange.path.endsWith("/health")) service.http.health(exchange);
      else service.http.graphql(exchange);
    });
  return Object.assign(handle, { stop: () => service.stop() });
}
