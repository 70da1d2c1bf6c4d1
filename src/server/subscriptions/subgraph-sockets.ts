import { AsyncResource } from "node:async_hooks";
import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { ExecutionArgs, ExecutionResult, GraphQLError } from "graphql";
import { CloseCode, type SubscribePayload } from "graphql-ws";
import { toGraphQLError, unavailable } from "../errors/errors";
import { headersInParams } from "../gateway-secret";
import { refuseUpgrade } from "../http/messages";
import { InFlight } from "../in-flight";
import { limitExceeded } from "../limits/limits";
import { overloaded } from "../limits/load";
import type { ServerState } from "../server-state";
import { type Sender, ServedOperation } from "../served-operation";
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

/** Serves one subgraph over graphql-ws, under the same secret, limits and hooks as over HTTP. */
export class SubgraphSockets {
  private readonly server: SocketServer;
  private readonly inFlight = new InFlight();
  private readonly awaited = new WeakSet<StreamedOperation>();
  private readonly unverified = new UnverifiedSockets();
  private readonly sockets = new WeakMap<Connection, SocketOperations>();
  /** graphql-ws names an operation to its hooks by one of these two objects. */
  private readonly running = new WeakMap<SubscribePayload | ExecutionArgs, StreamedOperation>();
  /** The async context in which the host handed over each socket. */
  private readonly scopes = new WeakMap<IncomingMessage, AsyncResource>();
  private stopping = false;

  constructor(private readonly state: ServerState) {
    const find = (key: SubscribePayload | ExecutionArgs) => this.running.get(key)!;
    const hooks: SocketHooks = {
      onConnect: (connection) => this.connect(connection),
      onSubscribe: (connection, id, payload) => this.begin(connection, id, payload),
      execute: (args) => find(args).run(),
      subscribe: (args) => {
        // Stopping waits for queries and mutations, but a subscription would keep it waiting for ever.
        this.stopAwaiting(find(args));
        return find(args).subscribe(args);
      },
      onNext: (_connection, _id, payload, _args, result) => formatAsJson(find(payload), result),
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
    this.scopes.set(req, new AsyncResource("subgraft"));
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

  /** Each call has a scope of its own, so what one operation enters does not reach the next. */
  private clientOf({ connectionParams, extra: { request: req } }: Connection): Sender {
    return {
      scope: this.scopes.get(req)!.runInAsyncScope(() => new AsyncResource("subgraft")),
      createSource: ({ signal }) => ({ req, connectionParams, signal }),
      // `connect` listens for all of a socket's operations.
      onClientLeft() {},
    };
  }

  private async connect(connection: Connection): Promise<boolean> {
    const { connectionParams, extra } = connection;
    const { hasValidSecret } = this.state;
    // A socket that has been dropped still delivers what it had read.
    if (extra.socket.readyState !== extra.socket.OPEN) return false;
    const { headers } = extra.request;
    if (hasValidSecret && ![headers, headersInParams(connectionParams)].some(hasValidSecret)) {
      extra.socket.close(CloseCode.Forbidden, wrongSecret);
      return false;
    }
    this.unverified.release(extra.socket);
    const reservation = this.state.load.admitSocket(headers, this.server.message);
    if (!reservation) {
      extra.socket.close(tryAgainLater, overloaded().message);
      return false;
    }
    const operations: SocketOperations = { all: new Set(), byId: new Map() };
    const opening = new ServedOperation(this.state, this.clientOf(connection), reservation);
    this.sockets.set(connection, operations);
    // graphql-ws has no hook for a client that cancels what is still running.
    extra.socket.on("message", (message: Buffer) => {
      const id = cancelledId(message);
      if (id !== undefined) operations.byId.get(id)?.abandon();
    });
    extra.socket.once("close", () => {
      reservation.close();
      opening.abandon();
      for (const operation of operations.all) operation.abandon();
    });
    try {
      await opening.enter(() => opening.limitTime(() => opening.createContext()));
      return true;
    } catch (error) {
      const { message } = opening.enter(() => this.state.formatError(error));
      // A close frame has room for 123 bytes.
      const reason = Buffer.byteLength(message) <= 123 ? message : "Forbidden";
      extra.socket.close(opening.timeout ? tryAgainLater : CloseCode.Forbidden, reason);
      return false;
    }
  }

  private async begin(connection: Connection, id: string, payload: SubscribePayload) {
    const { state, inFlight } = this;
    const { connectionParams, extra } = connection;
    const reservation = state.load.admitMessage(this.server.message);
    if (!reservation) return [overloaded()];

    const { all, byId } = this.sockets.get(connection)!;
    const recording = state.startRecord?.("websocket", extra.request.headers, connectionParams);
    const client = this.clientOf(connection);
    const operation = new StreamedOperation(state, client, reservation, recording);
    operation.onEnd = () => {
      all.delete(operation);
      if (byId.get(id) === operation) byId.delete(id);
      this.stopAwaiting(operation);
    };
    all.add(operation);
    byId.set(id, operation);
    this.awaited.add(operation);
    inFlight.enter();
    this.running.set(payload, operation);

    let prepared: ExecutionArgs | readonly GraphQLError[];
    // A closing socket still delivers messages, and a client would send such a mutation again.
    if (extra.socket.readyState !== extra.socket.OPEN)
      prepared = [unavailable("The connection is closing.")];
    else if (all.size > state.limits.socketOperations)
      prepared = [limitExceeded("socketOperations", state.limits)];
    else prepared = await operation.prepare(payload);
    if ("document" in prepared) this.running.set(prepared, operation);
    // graphql-ws calls no further hook if the client has left by now.
    else operation.fail(prepared);
    return prepared;
  }

  private stopAwaiting(operation: StreamedOperation): void {
    if (this.awaited.delete(operation)) this.inFlight.leave();
  }
}

/** graphql-ws closes the whole socket for a result that JSON cannot hold. */
function formatAsJson(operation: StreamedOperation, result: ExecutionResult) {
  try {
    JSON.stringify(result.data);
  } catch (error) {
    return operation.format(operation.failure(error));
  }
  return operation.format(result);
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
