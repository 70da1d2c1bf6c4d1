import type { Subgraph } from "../model/subgraph";
import { FetchAdapter } from "./http/fetch-adapter";
import { isRead } from "./http/messages";
import { resolveHandlerOptions } from "./options/config";
import type { FetchHandlerOptions, HandlerOptions } from "./options/options";
import { MountableServer } from "./mountable-server";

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
  // This handler only ever passes a FetchContextSource.
  const config = resolveHandlerOptions(subgraph, options as HandlerOptions<Context>);
  const server = await MountableServer.start(config, { webSockets: false });
  const handle = (request: Request): Promise<Response> =>
    new Promise((resolve) => {
      if (typeof request?.headers?.get !== "function") {
        throw new TypeError(
          "The handler takes a Fetch Request. In Hono, pass c.req.raw; for node:http, use createHandler.",
        );
      }
      const adapter = new FetchAdapter(request, resolve);
      if (isRead(adapter) && adapter.path.endsWith("/health")) server.http.health(adapter);
      else server.http.graphql(adapter);
    });
  return Object.assign(handle, { stop: () => server.stop() });
}
