import { Agent, createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { Duplex } from "node:stream";

/** What answers requests: a subgraph's `MountableServer`, or a gateway's. */
export interface Host {
  graphql(req: IncomingMessage, res: ServerResponse): void;
  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** Makes an agent whose connections lead to one host. `onConnect` gets the host's end of each. */
export type AgentFactory = (onConnect?: (socket: Duplex) => void) => Agent;

/** Puts Node's own HTTP server in front of a host, with no port and nothing to close. */
export function listenInMemory(host: Host): AgentFactory {
  const server = createServer((req, res) => host.graphql(req, res));
  server.on("upgrade", (req, socket, head) => host.upgrade(req, socket, head));
  return (onConnect) =>
    Object.assign(new Agent(), {
      createConnection() {
        const near = new MemorySocket();
        onConnect?.(near.peer);
        server.emit("connection", near.peer);
        return near;
      },
    });
}

/** One end of a connection, with as much of `net.Socket` as HTTP and WebSocket code calls. */
class MemorySocket extends Duplex {
  readonly remoteAddress = "127.0.0.1";
  readonly peer: MemorySocket;

  constructor(peer?: MemorySocket) {
    super({ allowHalfOpen: false });
    this.peer = peer ?? new MemorySocket(this);
  }

  override _read(): void {}

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.deliver(chunk, done);
  }

  override _final(done: () => void): void {
    this.deliver(null, done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.deliver(null, () => done(error));
  }

  setTimeout(): this {
    return this;
  }

  /** Later, as on a network: the other end must not answer in the middle of a write. */
  private deliver(chunk: Buffer | null, done: () => void): void {
    void Promise.resolve().then(() => {
      this.peer.push(chunk);
      done();
    });
  }
}
