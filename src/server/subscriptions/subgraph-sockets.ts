import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { ExecutionArgs } from "graphql";
import { CloseCode, type SubscribePayload } from "graphql-ws";
import { refusal } from "../errors/errors";
import { refuseUpgrade } from "../http/messages";
import { InFlight } from "../in-flight";
import { createContext, type Runtime } from "../runtime";
import { SocketOperation } from "./socket-operation";
import { isOriginAllowed } from "../http/upgrades";
import { type SocketHooks, SocketServer } from "./socket-server";

type Connection = Parameters<NonNullable<SocketHooks["onConnect"]>>[0];

/** Serves one subgraph over graphql-ws, under the same secret, limits and hooks as over HTTP. */
export class SubgraphSockets {
  private readonly server: SocketServer;
  private readonly inFlight = new InFlight();
  private readonly running = new WeakMap<Connection, Set<SocketOperation>>();
  /** graphql-ws names an operation to its hooks by one of these two objects. */
  private readonly operations = new WeakMap<SubscribePayload | ExecutionArgs, SocketOperation>();
  private stopping = false;

  constructor(private readonly runtime: Runtime) {
    const find = (key: SubscribePayload | ExecutionArgs) => this.operations.get(key)!;
    const hooks: SocketHooks = {
      onConnect: (connection) => this.connect(connection),
      onSubscribe: (connection, _id, payload) => this.begin(connection, payload),
      execute: runtime.execute,
      subscribe: (args) => find(args).subscribe(args),
      onNext: (_connection, _id, payload, _args, result) => find(payload).format(result),
      onError: (_connection, _id, payload, errors) => find(payload).fail(errors),
      onComplete: (_connection, _id, payload) => find(payload).end(),
      // Left to itself, graphql-ws quotes an unexpected error as the reason for closing.
      isProd: true,
    };
    this.server = new SocketServer(hooks, runtime.limits.bodyBytes);
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { knowsSecret, socketOrigins } = this.runtime;
    if (this.stopping) return refuseUpgrade(socket, 503, "The subgraph is stopping.");
    if (knowsSecret && !knowsSecret(req.headers)) {
      return refuseUpgrade(socket, 401, "The gateway's secret is missing or wrong.");
    }
    if (!knowsSecret && !isOriginAllowed(req, socketOrigins)) {
      return refuseUpgrade(socket, 403, "This origin is not among the server's socketOrigins.");
    }
    this.server.upgrade(req, socket, head);
  }

  async stop(timeoutMs: number): Promise<void> {
    this.stopping = true;
    await this.inFlight.drain(timeoutMs);
    await this.server.close();
  }

  private async connect(connection: Connection): Promise<boolean> {
    const { connectionParams, extra } = connection;
    const operations = new Set<SocketOperation>();
    const controller = new AbortController();
    this.running.set(connection, operations);
    extra.socket.once("close", () => {
      controller.abort();
      for (const operation of operations) operation.abandon();
    });
    try {
      const { signal } = controller;
      await createContext(this.runtime, { req: extra.request, connectionParams, signal });
      return true;
    } catch (error) {
      const { message } = this.runtime.formatError(error);
      // A close frame has room for 123 bytes.
      const reason = Buffer.byteLength(message) <= 123 ? message : "Forbidden";
      extra.socket.close(CloseCode.Forbidden, reason);
      return false;
    }
  }

  private async begin(connection: Connection, payload: SubscribePayload) {
    const { connectionParams, extra } = connection;
    const siblings = this.running.get(connection)!;
    const operation = new SocketOperation(this.runtime, siblings, this.inFlight);
    this.operations.set(payload, operation);
    // A closing socket still delivers messages, and a client would send such a mutation again.
    const prepared =
      extra.socket.readyState === extra.socket.OPEN
        ? await operation.prepare(payload, { req: extra.request, connectionParams })
        : [refusal(503, "SERVICE_UNAVAILABLE", "The connection is closing.")];
    if ("document" in prepared) this.operations.set(prepared, operation);
    // graphql-ws calls no further hook if the client has left by now.
    else operation.fail(prepared);
    return prepared;
  }
}
