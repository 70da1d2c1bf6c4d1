import type { IncomingMessage } from "node:http";
import type { Subgraph } from "../model/subgraph";
import { handlerExpectations, settleHandlerOptions } from "./options/config";
import { jsonType, serialize } from "./endpoint/exchange";
import { listen } from "./http/listen";
import { isRead, pathOf, refuseUpgrade, sendReply } from "./http/messages";
import { stopOnSignals } from "./http/signals";
import { aBoolean, aDuration, aStringLike, type Expectation } from "../common/option-checks";
import type { ServerOptions } from "./options/options";
import { Service } from "./service";

export interface SubgraphServer {
  /** Where GraphQL is served, such as `http://127.0.0.1:4001/graphql`. WebSockets go there too. */
  readonly url: string;
  /** Takes no new connections, and resolves when the requests in flight have been answered. */
  readonly stop: () => Promise<void>;
}

const isPort = (value: unknown): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 65535;

const expectations: Record<keyof ServerOptions, Expectation> = {
  ...handlerExpectations,
  port: ["a whole number from 0 to 65535", isPort],
  host: aStringLike("a host name or an IP address", /^[^\s/]+$/),
  path: aStringLike(
    'a path such as "/graphql", other than "/health"',
    /^\/(?!health$)[\w\-./~%]*$/,
  ),
  keepAliveMs: aDuration,
  stopOnSignals: aBoolean,
};

/** Serves the subgraph over HTTP and WebSocket, on a port of its own. */
export async function serveSubgraph<Context extends object = object>(
  subgraph: Subgraph,
  options: ServerOptions<Context> = {},
): Promise<SubgraphServer> {
  const config = settleHandlerOptions(subgraph, options, expectations);
  const {
    port = defaultPort(),
    host = process.env.HOST || "127.0.0.1",
    path = "/graphql",
  } = options;
  const alias = options.path ?? "/";
  const isGraphQL = (req: IncomingMessage): boolean =>
    pathOf(req) === path || pathOf(req) === alias;
  const notFound = `Nothing is served at this path. GraphQL is at ${path}.`;

  const service = await Service.start(config);
  const listener = await listen({
    subject: `the subgraph "${subgraph.name}"`,
    port,
    host,
    keepAliveMs: options.keepAliveMs,
    drainTimeoutMs: config.drainTimeoutMs,
    onRequest(req, res) {
      if (isGraphQL(req)) return service.graphql(req, res);
      if (isRead(req) && pathOf(req) === "/health") return service.health(res);
      const body = serialize({ errors: [{ message: notFound }] });
      sendReply(res, { status: 404, headers: { "content-type": jsonType }, body });
    },
    // Without a listener, Node answers a request that merely offers an upgrade as a plain one.
    onUpgrade: subgraph.schema.getSubscriptionType()
      ? (req, socket, head) =>
          isGraphQL(req) ? service.upgrade(req, socket, head) : refuseUpgrade(socket, 404, notFound)
      : undefined,
  }).catch(async (error: unknown) => {
    await service.stop();
    throw error;
  });

  const stop = (): Promise<void> => service.stop(listener.stop()).finally(ignoreSignals);
  const ignoreSignals = options.stopOnSignals === false ? undefined : stopOnSignals(stop);
  return { url: listener.origin + path, stop };
}

function defaultPort(): number {
  const text = process.env.PORT;
  if (!text) return 4001;
  if (/^\d+$/.test(text) && isPort(Number(text))) return Number(text);
  throw new TypeError(`PORT must be a whole number from 0 to 65535, but is "${text}".`);
}
