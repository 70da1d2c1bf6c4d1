import type { Duplex } from "node:stream";
import type { WebSocket } from "ws";

/** As much as Node allows the headers of a request, which is what `connection_init` stands in for. */
const maxBytes = 16 * 1024;
/** graphql-ws starts a close handshake with a silent client after three seconds. This drops it. */
const timeoutMs = 4000;
const maxSockets = 1000;

/**
 * The WebSockets that have yet to show the gateway's secret. Anyone can open them, so they are small
 * and short-lived, and take nothing from the load that the gateway's requests may use.
 */
export class UnverifiedSockets {
  /** Oldest first, each with the function that removes its size and time limits. */
  private readonly sockets = new Map<WebSocket, () => void>();

  add(client: WebSocket, connection: Duplex): void {
    // A router is here for one round trip, so a flood mostly pushes out its own sockets.
    if (this.sockets.size >= maxSockets) this.drop(this.sockets.keys().next().value!);
    const counter = (): ((chunk: Buffer) => void) => {
      let bytes = 0;
      return (chunk) => void ((bytes += chunk.length) > maxBytes && this.drop(client));
    };
    const [countData, countMessages] = [counter(), counter()];
    const timer = setTimeout(() => this.drop(client), timeoutMs);
    connection.prependListener("data", countData);
    // Bun shows nothing of the connection, only whole messages.
    client.on("message", countMessages);
    client.once("close", () => this.release(client));
    this.sockets.set(client, () => {
      clearTimeout(timer);
      connection.off("data", countData);
      client.off("message", countMessages);
    });
  }

  release(client: WebSocket): void {
    this.sockets.get(client)?.();
    this.sockets.delete(client);
  }

  private drop(client: WebSocket): void {
    this.release(client);
    client.terminate();
  }
}
