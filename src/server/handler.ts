import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { Subgraph } from "../model/subgraph";
import { resolveHandlerOptions } from "./options/config";
import { isRead, pathOf } from "./http/messages";
import type { HandlerOptions } from "./options/options";
import { MountableServer } from "./mountable-server";

/** A subgraph as a request handler, for node:http, Express, Fastify and the like. */
export interface SubgraphHandler {
  /** Answers a GET of a path that ends in `/health` with the health, and all else as GraphQL. */
  (req: IncomingMessage, res: ServerResponse): void;
  /** Takes a WebSocket, from the HTTP server's `"upgrade"` event. */
  readonly upgrade: (req: IncomingMessage, socket: Duplex, head: Buffer) => void;
  /** Waits for requests in flight, closes WebSockets and stops plugins. Later requests get 503. */
  readonly stop: () => Promise<void>;
}

/** Makes a handler that serves the subgraph at whatever path it is mounted on. */
export async function createHandler<Context extends object = object>(
  subgraph: Subgraph,
  options: HandlerOptions<Context> = {},
): Promise<SubgraphHandler> {
  const server = await MountableServer.start(resolveHandlerOptions(subgraph, options));
  function handle(req: IncomingMessage, res: ServerResponse): void {
    if (isRead(req) && pathOf(req).endsWith("/health")) server.health(res);
    else server.graphql(req, res);
  }
  return Object.assign(handle, {
    upgrade: server.upgrade.bind(server),
    stop: () => server.stop(),
  });
}
