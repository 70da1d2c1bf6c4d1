import type { IncomingMessage } from "node:http";
import type { Subgraph } from "../model/subgraph";
import { handlerExpectations, resolveHandlerOptions } from "./options/config";
import { jsonReply } from "./routes/request-reply";
import { listen } from "./http/listen";
import { isRead, pathOf, refuseUpgrade, sendReply } from "./http/messages";
import { stopOnSignals } from "./http/signals";
import { aStringLike, type Expectation } from "../common/option-checks";
import { listenExpectations, resolveAddress } from "./options/listen-options";
import type { ServerOptions } from "./options/options";
import { MountableServer } from "./mountable-server";

export interface SubgraphServer {
  /** Where GraphQL is served, such as `http://127.0.0.1:4001/graphql`. WebSockets go there too. */
  readonly url: string;
  /** Takes no new connections, and resolves when the requests in flight have been answered. */
  readonly stop: () => Promise<void>;
}

const expectations: Record<keyof ServerOptions, Expectation> = {
  ...handlerExpectations,
  ...listenExpectations,
  path: aStringLike(
    'a path such as "/graphql", other than "/health"',
    /^\/(?!health$)[\w\-./~%]*$/,
  ),
};

/** Serves the subgraph over HTTP and WebSocket, on a port of its own. */
export async function serveSubgraph<Context extends object = object>(
  subgraph: Subgraph,
  options: ServerOptions<Context> = {},
): Promise<SubgraphServer> {
  const config = resolveHandlerOptions(subgraph, options, expectations);
  const { port, host } = resolveAddress(options, 4001);
  const { path = "/graphql" } = options;
  const alias = options.path ?? "/";
  const isGraphQL = (req: IncomingMessage): boolean =>
    pathOf(req) === path || pathOf(req) === alias;
  const notFound = `Nothing is served at this path. GraphQL is at ${path}.`;

  const server = await MountableServer.start(config);
  const listener = await listen({
    subject: `the subgraph "${subgraph.name}"`,
    port,
    host,
    keepAliveMs: options.keepAliveMs,
    drainTimeoutMs: config.drainTimeoutMs,
    onRequest(req, res) {
      if (isGraphQL(req)) return server.graphql(req, res);
      if (isRead(req) && pathOf(req) === "/health") return server.health(res);
      sendReply(res, jsonReply(404, { errors: [{ message: notFound }] }));
    },
    // Without a listener, Node answers a request that merely offers an upgrade as a plain one.
    onUpgrade: subgraph.schema.getSubscriptionType()
      ? (req, socket, head) =>
          isGraphQL(req) ? server.upgrade(req, socket, head) : refuseUpgrade(socket, 404, notFound)
      : undefined,
  }).catch(async (error: unknown) => {
    await server.stop();
    throw error;
  });

  const stop = (): Promise<void> => server.stop(listener.stop()).finally(ignoreSignals);
  const ignoreSignals = options.stopOnSignals === false ? undefined : stopOnSignals(stop);
  return { url: listener.origin + path, stop };
}
