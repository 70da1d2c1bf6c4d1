import type { SubscribePayload } from "graphql-ws/client";
import { sleep } from "./abort";
import { SocketConnection, type Credentials, loadSocketKind, type SocketKind } from "./connection";
import { TransportError } from "./errors";
import { type ClientConfig, resolveValue, mergeHeaders, type SubscribeOptions } from "./options";

/** The close codes of a server that restarts, or of a network that drops. */
const retryableCloseCodes = [1000, 1001, 1005, 1006, 1012, 1013, 1014];
const firstWaitMs = 250;
const maxWaitMs = 15_000;
const stableMs = 1000;

/** Runs subscriptions. Those with the same credentials share a WebSocket. */
export class SocketTransport {
  private readonly connections = new Map<string, SocketConnection>();

  constructor(private readonly config: ClientConfig) {}

  /** Resolves when the server ends the subscription. */
  async run(
    payload: SubscribePayload,
    { headers, signal, onReconnect }: SubscribeOptions & { signal: AbortSignal },
    next: (json: unknown) => void,
  ): Promise<void> {
    const socketKind = await loadSocketKind();
    // A first connection that fails is reported at once: the URL or the credentials are wrong.
    let wasConnected = false;
    let attempts = 0;
    for (;;) {
      let connectedAt = Infinity;
      const connected = () => {
        if (wasConnected) onReconnect?.();
        wasConnected = true;
        connectedAt = Date.now();
      };
      const credentials = await this.credentials(headers);
      signal.throwIfAborted();
      const connection = this.connectionFor(credentials, socketKind);
      try {
        return await connection.run(payload, { connected, next }, signal);
      } catch (error) {
        // A server that accepts each connection and drops it at once must use the attempts up too.
        if (Date.now() - connectedAt >= stableMs) attempts = 0;
        const isExhausted = attempts >= this.config.reconnectAttempts;
        if (!wasConnected || isExhausted || !isRetryable(error)) throw error;
      }
      const waitMs = Math.min(firstWaitMs * 2 ** attempts++, maxWaitMs);
      // At random, so that the clients of a restarted server do not all come back at once.
      await sleep(waitMs * (1 + Math.random()), signal);
    }
  }

  private async credentials(extra: SubscribeOptions["headers"]): Promise<Credentials> {
    const headers = mergeHeaders(await resolveValue(this.config.headers), extra);
    const params = await resolveValue(this.config.connectionParams);
    return { headers, connectionParams: { authorization: headers.authorization, ...params } };
  }

  private connectionFor(credentials: Credentials, socketKind: SocketKind): SocketConnection {
    const { connections, config } = this;
    const key = JSON.stringify(credentials);
    const connection: SocketConnection =
      connections.get(key) ??
      new SocketConnection(config.url, socketKind, credentials, () => {
        if (connections.get(key) === connection) connections.delete(key);
      });
    connections.set(key, connection);
    return connection;
  }
}

function isRetryable(error: unknown): boolean {
  if (!(error instanceof TransportError)) return false;
  if (error.closeCode !== undefined) return retryableCloseCodes.includes(error.closeCode);
  return error.status === undefined || error.status >= 500;
}
