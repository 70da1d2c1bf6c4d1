import { type Client, CloseCode, createClient, type SubscribePayload } from "graphql-ws/client";
import { untilAborted } from "./abort";
import { displayUrl, reasonOf, TransportError } from "./errors";

interface Socket {
  close(code: number): void;
}
type SocketClass = new (url: string, protocol: string, options?: object) => Socket;

export interface Credentials {
  readonly headers: Record<string, string>;
  readonly connectionParams: Record<string, unknown>;
}

export interface SocketListener {
  /** The server has accepted the connection. */
  connected(): void;
  /** Receives each result. The errors that end an operation arrive as a result too. */
  next(json: unknown): void;
}

export interface SocketKind {
  readonly Base: SocketClass;
  readonly takesHeaders: boolean;
}

/** ws, unlike the global WebSocket, is there on Node 20 and sends headers. */
export async function loadSocketKind(): Promise<SocketKind> {
  // For a browser, bundlers put a stub without this export in the package's place.
  const { WebSocket: NodeSocket } = await import("ws");
  const Base = NodeSocket ?? (globalThis as { WebSocket?: SocketClass }).WebSocket;
  if (!Base) throw new TypeError("Subscriptions need WebSocket, which this runtime lacks.");
  return { Base, takesHeaders: Base === NodeSocket };
}

/** One WebSocket. It is never reopened, and closes when its last subscription ends. */
export class SocketConnection {
  private readonly client: Client;
  private readonly listeners = new Set<SocketListener>();
  private socket: Socket | undefined;
  private accepted = false;
  private closeError: TransportError | undefined;

  constructor(
    private readonly url: URL,
    { Base, takesHeaders }: SocketKind,
    { headers, connectionParams }: Credentials,
    private readonly onEnd: () => void,
  ) {
    const keep = (socket: Socket) => (this.socket = socket);
    const onLost = (event: unknown) => {
      this.closeError ??= this.toError(event);
      this.dispose();
    };
    this.client = createClient({
      url: url.href.replace(/^http/, "ws"),
      connectionParams,
      webSocketImpl: class extends Base {
        constructor(url: string, protocol: string) {
          super(url, protocol, ...(takesHeaders ? [{ headers }] : []));
          keep(this);
        }
      },
      // Its own retries would reuse stale headers, and their timers cannot be stopped.
      retryAttempts: 0,
      on: {
        connected: () => {
          this.accepted = true;
          for (const listener of this.listeners) listener.connected();
        },
        error: onLost,
        closed: onLost,
      },
    });
  }

  /** Resolves when the server ends the operation, and rejects if the socket is lost before. */
  async run(
    payload: SubscribePayload,
    listener: SocketListener,
    signal: AbortSignal,
  ): Promise<void> {
    let unsubscribe: (() => void) | undefined;
    const ended = new Promise<void>((resolve, reject) => {
      unsubscribe = this.client.subscribe(payload, {
        next: listener.next,
        error: (errors) => {
          if (Array.isArray(errors)) resolve(listener.next({ errors }));
          else reject(this.closeError ?? this.toError(errors));
        },
        complete: () => (this.closeError ? reject(this.closeError) : resolve()),
      });
    });
    this.listeners.add(listener);
    if (this.accepted) listener.connected();
    try {
      await untilAborted(ended, signal);
    } finally {
      unsubscribe?.();
      this.listeners.delete(listener);
      if (this.listeners.size === 0) {
        this.dispose();
        // graphql-ws would wait for a handshake that may never end.
        this.socket?.close(1000);
      }
    }
  }

  private dispose(): void {
    this.onEnd();
    // It rejects if the socket never opened, which the subscriptions report.
    Promise.resolve(this.client.dispose()).catch(() => {});
  }

  private toError(event: unknown): TransportError {
    const where = displayUrl(this.url);
    const { type, code, reason, error } = Object(event) as Record<string, unknown>;
    if (type !== "error") {
      // Anything but an event is graphql-ws's error about a bad message, on which it closes the
      // socket.
      const [closeCode, why] =
        type === "close" ? [Number(code), reason] : [CloseCode.BadResponse, reasonOf(event)];
      return new TransportError(
        `The WebSocket to ${where} closed with code ${closeCode}${why ? `: ${String(why)}` : "."}`,
        { closeCode },
      );
    }
    const cause = error ?? event;
    const why = reasonOf(cause) || "the browser gives the reason in its console only.";
    const status = /^Unexpected server response: (\d+)/.exec(why)?.[1];
    return new TransportError(`The WebSocket to ${where} failed: ${why}`, {
      status: status === undefined ? undefined : Number(status),
      cause,
    });
  }
}
