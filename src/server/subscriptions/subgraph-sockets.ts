import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { ExecutionArgs, GraphQLError } from "graphql";
import { CloseCode, type SubscribePayload } from "graphql-ws";
import { requestError, toGraphQLError } from "../errors/errors";
import { headersInParams } from "../gateway-secret";
import { refuseUpgrade } from "../http/messages";
import { InFlight } from "../in-flight";
import { limitExceeded } from "../limits/limits";
import { overloaded } from "../limits/load";
import { createContext, type ServerState } from "../server-state";
import { isOriginAllowed } from "../http/origins";
import { type SocketHooks, SocketServer } from "./socket-server";
import { StreamedOperation } from "./streamed-operation";
import { UnverifiedSockets } from "./unverified-sockets";

type Connection = Parameters<NonNullable<SocketHooks["onConnect"]>>[0];

/** The WebSocket close code that asks a client to try again later. */
const tryAgainLater = 1013;
const wrongSecret = "The gateway's secret is missing or wrong.";

interface SocketOperations {
  readonly all: Set<StreamedOperation>;
  /** A client may use an id again while the operation that it cancelled is still ending. */
  readonly byId: Map<string, StreamedOperation>;
}

interface Running {
  readonly operation: StreamedOperation;
  /** Stopping waits for queries and mutations, but a subscription would keep it waiting for ever. */
  readonly leaveInFlight: () => void;
}

/** Serves one subgraph over graphql-ws, under the same secret, limits and hooks as over HTTP. */
export class SubgraphSockets {
  private readonly server: SocketServer;
  private readonly inFlight = new InFlight();
  private readonly unverified = new UnverifiedSockets();
  private readonly sockets = new WeakMap<Connection, SocketOperations>();
  /** graphql-ws names an operation to its hooks by one of these two objects. */
  private readonly running = new WeakMap<SubscribePayload | ExecutionArgs, Running>();
  private stopping = false;

  constructor(private readonly state: ServerState) {
    const find = (key: SubscribePayload | ExecutionArgs) => this.running.get(key)!.operation;
    const hooks: SocketHooks = {
      onConnect: (connection) => this.connect(connection),
      onSubscribe: (connection, id, payload) => this.begin(connection, id, payload),
      execute: (args) => find(args).execute(args),
      subscribe: (args) => {
        this.running.get(args)!.leaveInFlight();
        return find(args).subscribe(args);
      },
      onNext: (_connection, _id, payload, _args, result) => find(payload).format(result),
      onError: (_connection, _id, payload, errors) =>
        this.running.has(payload)
          ? find(payload).fail(errors.map(unwrap))
          : errors.map((error) => state.formatError(error)),
      onComplete: (_connection, _id, payload) => find(payload).end(),
      // Left to itself, graphql-ws quotes an unexpected error as the reason for closing.
      isProd: true,
    };
    this.server = new SocketServer(hooks, state.load);
  }

  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { hasValidSecret, secretHeader, socketOrigins } = this.state;
    if (this.stopping) return refuseUpgrade(socket, 503, "The subgraph is stopping.");
    if (hasValidSecret && !hasValidSecret(req.headers)) {
      if (req.headers[secretHeader] !== undefined) return refuseUpgrade(socket, 401, wrongSecret);
      // Some routers cannot set a header here, and send theirs in `connection_init`.
      return this.server.upgrade(req, socket, head, (client) =>
        this.unverified.add(client, socket),
      );
    }
    if (!hasValidSecret && !isOriginAllowed(req, socketOrigins)) {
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
    const { hasValidSecret } = this.state;
    // A socket that has been dropped still delivers what it had read.
    if (extra.socket.readyState !== extra.socket.OPEN) return false;
    if (
      hasValidSecret &&
      ![extra.request.headers, headersInParams(connectionParams)].some(hasValidSecret)
    ) {
      extra.socket.close(CloseCode.Forbidden, wrongSecret);
      return false;
    }
    this.unverified.release(extra.socket);
    const reservation = this.state.load.admitSocket(extra.request.headers, this.server.message);
    if (!reservation) {
      extra.socket.close(tryAgainLater, overloaded().message);
      return false;
    }
    const operations: SocketOperations = { all: new Set(), byId: new Map() };
    const controller = new AbortController();
    this.sockets.set(connection, operations);
    // graphql-ws has no hook for a client that cancels what is still running.
    extra.socket.on("message", (message: Buffer) => {
      const id = cancelledId(message);
      if (id !== undefined) operations.byId.get(id)?.abandon();
    });
    extra.socket.once("close", () => {
      reservation.close();
      controller.abort();
      for (const operation of operations.all) operation.abandon();
    });
    try {
      const { signal } = controller;
      await createContext(this.state, { req: extra.request, connectionParams, signal });
      return true;
    } catch (error) {
      const { message } = this.state.formatError(error);
      // A close frame has room for 123 bytes.
      const reason = Buffer.byteLength(message) <= 123 ? message : "Forbidden";
      extra.socket.close(CloseCode.Forbidden, reason);
      return false;
    }
  }

  private async begin(connection: Connection, id: string, payload: SubscribePayload) {
    const { state, inFlight } = this;
    const { connectionParams, extra } = connection;
    const reservation = state.load.admitMessage(this.server.message);
    if (!reservation) return [overloaded()];

    const { all, byId } = this.sockets.get(connection)!;
    let isInFlight = true;
    inFlight.enter();
    const leaveInFlight = (): void => {
      if (isInFlight) inFlight.leave();
      isInFlight = false;
    };
    const operation: StreamedOperation = new StreamedOperation(
      state,
      reservation,
      state.startRecord?.("websocket", extra.request.headers, connectionParams),
      () => {
        all.delete(operation);
        if (byId.get(id) === operation) byId.delete(id);
        leaveInFlight();
      },
    );
    all.add(operation);
    byId.set(id, operation);
    const running = { operation, leaveInFlight };
    this.running.set(payload, running);

    const prepared = await operation.prepare(payload, (signal) => {
      // A closing socket still delivers messages, and a client would send such a mutation again.
      if (extra.socket.readyState !== extra.socket.OPEN) {
        throw requestError(503, "SERVICE_UNAVAILABLE", "The connection is closing.");
      }
      if (all.size > state.limits.socketOperations)
        throw limitExceeded("socketOperations", state.limits);
      return createContext(state, { req: extra.request, connectionParams, signal });
    });
    if ("document" in prepared) this.running.set(prepared, running);
    // graphql-ws calls no further hook if the client has left by now.
    else operation.fail(prepared);
    return prepared;
  }
}

/** graphql-ws wraps what a stream throws, which would hide its code. */
function unwrap(error: GraphQLError): GraphQLError {
  return toGraphQLError(error.originalError ?? error);
}

function cancelledId(message: Buffer): string | undefined {
  if (message.length > 256 || !message.includes('"complete"')) return undefined;
  try {
    const { type, id } = JSON.parse(message.toString()) as { type?: unknown; id?: string };
    return type === "complete" ? id : undefined;
  } catch {
    return undefined;
  }
}
