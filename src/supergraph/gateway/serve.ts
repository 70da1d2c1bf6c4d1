import type { IncomingMessage, ServerResponse } from "node:http";
import { isRead, listen, pathOf, refuseUpgrade, stopOnSignals } from "../../server/internal";
import type { Supergraph } from "../composition/compose";
import { type GatewayConfig, resolveGatewayAddress, resolveGatewayOptions } from "./config";
import { MountableGateway } from "./mountable-gateway";
import type { GatewayOptions } from "./options";
import { answerCors, sendError } from "./replies";

export interface Gateway {
  /** Where GraphQL is served, such as `http://127.0.0.1:4000/graphql`. WebSockets go there too. */
  readonly url: string;
  /**
   * Serves another supergraph from now on, and resolves when the requests that began under the old
   * one have been answered. Subscriptions end in the way that makes clients subscribe again.
   * If it rejects, the old supergraph is still served.
   */
  readonly update: (supergraph: Pick<Supergraph, "sdl"> | string) => Promise<void>;
  /** Takes no new connections, and resolves when the requests in flight have been answered. */
  readonly stop: () => Promise<void>;
}

/** The hooks by which the dev page sees each request before the gateway does. */
export interface RequestInterceptor {
  /** Why a request or WebSocket is forbidden, if it is. */
  refuse(req: IncomingMessage): string | undefined;
  /** True if it answered the request itself. */
  answer(req: IncomingMessage, res: ServerResponse): boolean;
  close(): void;
}

const path = "/graphql";
const notFound = `Nothing is served at this path. GraphQL is at ${path}.`;

export function isGraphQLPath(req: IncomingMessage): boolean {
  return pathOf(req) === path || pathOf(req) === "/";
}

/** Serves a supergraph, or its SDL, over HTTP and WebSocket. */
export async function serveGateway(
  supergraph: Pick<Supergraph, "sdl"> | string,
  options: GatewayOptions = {},
): Promise<Gateway> {
  const config = resolveGatewayOptions(options);
  const gateway = new MountableGateway(config);
  await gateway.update(supergraph);
  return listenAsGateway(gateway, config, options);
}

export async function listenAsGateway(
  gateway: MountableGateway,
  config: GatewayConfig,
  options: GatewayOptions,
  interceptor?: RequestInterceptor,
): Promise<Gateway> {
  const listener = await listen({
    subject: "the gateway",
    ...resolveGatewayAddress(options),
    keepAliveMs: options.keepAliveMs,
    drainTimeoutMs: config.drainTimeoutMs,
    onRequest(req, res) {
      const refusal = interceptor?.refuse(req);
      if (refusal) return sendError(res, 403, "FORBIDDEN", refusal);
      if (interceptor?.answer(req, res)) return;
      if (isRead(req) && pathOf(req) === "/health") return gateway.health(res);
      if (!isGraphQLPath(req)) return sendError(res, 404, "NOT_FOUND", notFound);
      if (!answerCors(req, res, config)) gateway.graphql(req, res);
    },
    onUpgrade(req, socket, head) {
      const refusal = interceptor?.refuse(req);
      if (refusal) refuseUpgrade(socket, 403, refusal);
      else if (isGraphQLPath(req)) gateway.upgrade(req, socket, head);
      else refuseUpgrade(socket, 404, notFound);
    },
  }).catch(async (error: unknown) => {
    await gateway.stop();
    throw error;
  });

  function stop(): Promise<void> {
    interceptor?.close();
    return gateway.stop(listener.stop()).finally(ignoreSignals);
  }
  const ignoreSignals = options.stopOnSignals === false ? undefined : stopOnSignals(stop);
  return { url: listener.origin + path, update: (next) => gateway.update(next), stop };
}
