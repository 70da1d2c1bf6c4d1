import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { ServerOptions } from "graphql-ws";
import { type Extra, useServer } from "graphql-ws/use/ws";
import { type WebSocket, WebSocketServer } from "ws";
import { finishesWithin } from "../in-flight";
import type { LoadTracker } from "../limits/load";

export type SocketHooks = ServerOptions<Record<string, unknown> | undefined, Extra> & {
  isProd?: boolean;
};

/** How long a client gets to answer the close frame. */
const closeTimeoutMs = 1000;
/** Without room for a message up to this size, we stop reading. A larger one ends its socket. */
const smallMessage = 16 * 1024;

/** A graphql-ws server with no port of its own. Its host decides who may connect. */
export class SocketServer {
  private readonly server: WebSocketServer;

  /** The message that graphql-ws is handling. Its hooks get only what it has parsed from that. */
  message: Buffer | undefined;

  constructor(
    hooks: SocketHooks,
    private readonly load: LoadTracker,
  ) {
    const { limits } = load;
    // ws reads the size as a 32-bit integer, and 0 as no limit.
    const maxPayload = limits.bodyBytes < 2 ** 31 ? limits.bodyBytes : 0;
    this.server = new WebSocketServer({ noServer: true, maxPayload });
    useServer(hooks, this.server);
  }

  upgrade(
    req: IncomingMessage,
    socket: Duplex,
    head: Buffer,
    onOpen?: (client: WebSocket) => void,
  ): void {
    this.server.handleUpgrade(req, socket, head, (client) => {
      onOpen?.(client);
      client.on("message", (message: Buffer) => {
        this.message = message;
        // A client that keeps asking and never reads.
        if (client.bufferedAmount > this.load.limits.inFlightBytes / 2) client.terminate();
      });
      this.server.emit("connection", client, req);
      client.on("message", (message: Buffer) => {
        this.message = undefined;
        if (socket.writableNeedDrain) this.holdUntilFlushed(message, client, socket);
      });
      // ws closes on an oversized or malformed frame with the right code. graphql-ws would also
      // print the client's mistake as an internal error.
      client.removeAllListeners("error").on("error", () => {});
    });
  }

  /** A message whose reply, such as a pong, cannot go out stays in memory with that reply. */
  private holdUntilFlushed(message: Buffer, client: WebSocket, socket: Duplex): void {
    const reservation = this.load.admitMessage(message);
    if (!reservation && message.length > smallMessage) return client.terminate();
    if (!reservation) client.pause();
    // Writes finish in order.
    socket.write("", () => (reservation ? reservation.close() : client.resume()));
  }

  /** Closes every socket with 1001, which tells clients to connect again, to another replica. */
  async close(): Promise<void> {
    const { clients } = this.server;
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const client of clients) client.close(1001, "Going away");
    if (await finishesWithin(closeTimeoutMs, closed)) return;
    for (const client of clients) client.terminate();
  }
}
