import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6, Server as NetServer, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import { InFlight } from "../in-flight";
import { WebSocketOnlyMessage } from "./upgrades";

export interface ListenConfig {
  /** What is being served, for messages: `the subgraph "products"`. */
  readonly subject: string;
  readonly port: number;
  readonly host: string;
  readonly keepAliveMs?: number;
  readonly drainTimeoutMs: number;
  readonly onRequest: (req: IncomingMessage, res: ServerResponse) => void;
  /** Whoever takes a socket closes it on stopping; `stop()` waits for that. */
  readonly onUpgrade?: (req: IncomingMessage, socket: Duplex, head: Buffer) => void;
}

export interface Listener {
  /** Such as `http://127.0.0.1:4001`. */
  readonly origin: string;
  /** Takes no new connections, and resolves when the last has closed or been cut off. */
  stop(): Promise<void>;
}

/** Longer than most proxies keep an idle connection, so they close it first and lose no request. */
const defaultKeepAliveMs = 95_000;
/** While draining, a connection that has been silent for this long is closed. */
const quietMs = 50;

export async function listen(config: ListenConfig): Promise<Listener> {
  const { onRequest, onUpgrade, keepAliveMs = defaultKeepAliveMs } = config;
  const connections = new Connections();
  const server = createServer(
    {
      keepAliveTimeout: Math.ceil(keepAliveMs),
      IncomingMessage: onUpgrade && WebSocketOnlyMessage,
    },
    (req, res) => {
      connections.noteResponse(req.socket, res);
      onRequest(req, res);
    },
  );
  server.on("connection", (socket) => connections.add(socket));
  if (onUpgrade) {
    server.on("upgrade", (req, socket, head) => {
      connections.noteUpgrade(req.socket);
      onUpgrade(req, socket, head);
    });
  }
  try {
    await once(server.listen(config.port, config.host), "listening");
  } catch (error) {
    throw explain(error as NodeJS.ErrnoException, config);
  }

  async function drain(): Promise<void> {
    // Node's HTTP server's own close() drops idle connections at once, though a request may be on
    // its way, and counts a reply that is still being written as idle. Bun's is no net.Server.
    const host: { close(): unknown } = server;
    if (host instanceof NetServer) NetServer.prototype.close.call(host);
    else host.close();
    connections.startDraining();
    // Sweep after the loop has read what came meanwhile: the process itself may have been blocked.
    const sweep = setInterval(() => setImmediate(() => connections.closeQuiet()), quietMs / 2);
    await connections.open.drain(config.drainTimeoutMs);
    clearInterval(sweep);
    connections.closeAll();
    server.close();
  }

  let stopped: Promise<void> | undefined;
  return {
    origin: originOf(config.host, server.address() as AddressInfo),
    stop: () => (stopped ??= drain()),
  };
}

interface Connection {
  /** The latest response, which on a kept connection may be long finished. */
  response?: ServerResponse;
  upgraded?: boolean;
  bytesAtLastSweep?: number;
  quietSweeps?: number;
}

class Connections {
  readonly open = new InFlight();
  private readonly all = new Map<Socket, Connection>();
  private draining = false;

  add(socket: Socket): void {
    this.all.set(socket, { response: undefined });
    this.open.enter();
    socket.once("close", () => {
      this.all.delete(socket);
      this.open.leave();
    });
  }

  noteResponse(socket: Socket, response: ServerResponse): void {
    const connection = this.all.get(socket);
    if (connection) connection.response = response;
    if (this.draining) response.setHeader("connection", "close");
  }

  noteUpgrade(socket: Socket): void {
    const connection = this.all.get(socket);
    if (connection) connection.upgraded = true;
  }

  startDraining(): void {
    this.draining = true;
    for (const { response } of this.all.values()) {
      if (response && !response.headersSent) response.setHeader("connection", "close");
    }
    this.closeQuiet();
  }

  closeQuiet(): void {
    for (const [socket, connection] of this.all) {
      const busy = connection.upgraded || connection.response?.writableFinished === false;
      const isQuiet = !busy && connection.bytesAtLastSweep === socket.bytesRead;
      connection.quietSweeps = isQuiet ? connection.quietSweeps! + 1 : 0;
      if (connection.quietSweeps === 2) socket.destroy();
      connection.bytesAtLastSweep = busy ? undefined : socket.bytesRead;
    }
  }

  closeAll(): void {
    for (const socket of this.all.keys()) socket.destroy();
  }
}

function originOf(host: string, { port }: AddressInfo): string {
  const reachable = host === "0.0.0.0" ? "127.0.0.1" : host === "::" ? "::1" : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
}

function explain(cause: NodeJS.ErrnoException, { subject, host, port }: ListenConfig): Error {
  const notHere = `${host} is not an address of this machine. Check the host option and HOST.`;
  const reasons: Record<string, string> = {
    EADDRINUSE: `port ${port} is already in use on ${host}. Stop what uses it, or choose another port.`,
    EACCES: `this user may not listen on port ${port}. Choose a port above 1023.`,
    EADDRNOTAVAIL: notHere,
    ENOTFOUND: notHere,
  };
  const reason = reasons[cause.code ?? ""] ?? cause.message;
  const error = new Error(`Cannot serve ${subject}: ${reason}`, { cause });
  return Object.assign(error, { code: cause.code });
}
