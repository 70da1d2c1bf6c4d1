import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import type { Reply } from "../routes/request-reply";
import type { Subscriber } from "./http-subscription";
import type { StreamFormat } from "./stream-formats";

/** The body of a streamed response. Once it is closed, its methods do nothing. */
export interface Sink {
  /** Returns a promise on backpressure. Write no more until it resolves. */
  write(text: string): Promise<void> | undefined;
  end(): void;
  destroy(): void;
  /** Resolves when the body is out, or the client has left. */
  readonly closed: Promise<void>;
}

/** A reply with status 200 whose body has no end yet. */
export interface StreamReply {
  readonly headers: Reply["headers"];
  readonly pipe: (sink: Sink) => void;
}

/** Apollo Router's pace, and within the ten seconds after which Bun closes a silent connection. */
const heartbeatMs = 5000;
/** A client that takes nothing for this many heartbeats is cut off. */
const maxMissedHeartbeats = 6;

export function streamHeaders({ contentType }: StreamFormat): Reply["headers"] {
  return {
    "content-type": contentType,
    // Compression middleware and nginx would hold events back.
    "cache-control": "no-store, no-transform",
    "x-accel-buffering": "no",
  };
}

/** Turns a JSON reply into a stream of one result. Statuses such as 401 and 503 stay plain JSON. */
export function asStream(reply: Reply, format: StreamFormat): Reply {
  if (reply.status !== 200 && reply.status !== 400) return reply;
  const json = [reply.body].flat().join("").trimEnd();
  return {
    status: 200,
    headers: { ...reply.headers, ...streamHeaders(format) },
    body: format.opening + format.result(json) + format.closing,
  };
}

/** Sends a subscription's results in the response to its request. */
export class ResponseStream implements Subscriber {
  readonly gone: Promise<void>;
  private blocked: Promise<void> | undefined;
  private missedHeartbeats = 0;
  private hasEnded = false;

  constructor(
    private readonly sink: Sink,
    private readonly format: StreamFormat,
  ) {
    const timer = setInterval(() => this.beat(), heartbeatMs);
    this.gone = sink.closed.then(() => clearInterval(timer));
    this.write(format.opening);
  }

  async next(result: FormattedExecutionResult): Promise<void> {
    if (this.blocked) await this.blocked;
    this.write(this.format.result(JSON.stringify(result)));
    await this.blocked;
  }

  async complete(errors?: readonly GraphQLFormattedError[], isInterrupted = false): Promise<void> {
    const { failure, interruption, closing } = this.format;
    if (this.blocked) await this.blocked;
    this.write((errors ? failure(errors) : "") + (isInterrupted ? interruption : closing));
    this.hasEnded = true;
    this.sink.end();
    await this.gone;
  }

  destroy(): void {
    this.sink.destroy();
  }

  private write(text: string): void {
    this.missedHeartbeats = 0;
    this.blocked = this.sink.write(text)?.then(() => (this.blocked = undefined));
  }

  private beat(): void {
    if (!this.blocked && !this.hasEnded) this.write(this.format.heartbeat);
    else if (++this.missedHeartbeats > maxMissedHeartbeats) this.destroy();
  }
}
