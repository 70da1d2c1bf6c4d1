import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { ServerOptions } from "graphql-ws";
import { type Extra, useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";

export type SocketHooks = ServerOptions<Record<string, unknown> | undefined, Extra> & {
  isProd?: boolean;
};

/** How long a client gets to answer our goodbye. */
const closeTimeoutMs = 1000;

/** A graphql-ws server with no port of its own. Its host decides who may connect. */
export class SocketServer {
  private readonly server: WebSocketServer;

  constructor(hooks: SocketHooks, maxMessageBytes: number) {
    // ws reads the size as a 32-bit integer, and 0 as no limit.
    const maxPayload = maxMessageBytes < 2 ** 31 ? maxMessageBytes : 0;
    this.server = new WebSocketServer({ noServer: true, maxPayload });
    useServer(hooks, this.server);
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.server.handleUpgrade(req, socket, head, (client) => {
      this.server.emit("connection", client, req);
      // ws closes on an oversized or malformed frame with the right code. graphql-ws would also
      // print the client's mistake as an internal error.
      client.removeAllListeners("error").on("error", () => {});
    });
  }

  /** Closes every socket with 1001, which tells clients to connect again, to another replica. */
  async close(): Promise<void> {
    const { clients } = this.server;
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const client of clients) client.close(1001, "Going away");
    const timer = setTimeout(() => clients.forEach((client) => client.terminate()), closeTimeoutMs);
    await closed;
    clearTimeout(timer);
  }
}
