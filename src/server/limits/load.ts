import type { IncomingHttpHeaders } from "node:http";
import type { GraphQLError } from "graphql";
import type { Budget, Caller } from "../../execution";
import { refusal } from "../errors/errors";
import type { Limits } from "./limits";

// Estimates of what stays on the heap.
const heapPerRequest = 16 * 1024;
/** On top of its request. Much of it is for the source: one from `events.on()` takes over 32 kB. */
const heapPerSubscription = 16 * 1024;
const heapPerHeader = 160;
/** This much of a request's headers is part of `heapPerRequest`. */
const usualHeaders = 4 * 1024;
const heapPerBodyByte = 4;
const heapPerContainer = 64;
/** A body up to this size is taken at its worst while there is room, which saves reading it. */
const smallBody = 64 * 1024;
/** The last quarter of the memory is kept for requests that need no more than this. */
const smallRequest = 256 * 1024;
/** How long work that nobody waits for is counted. A promise that never settles holds nothing. */
const lingerMs = 30_000;

export function overloaded(): GraphQLError {
  const message = "The server is too busy to take this request. Try again shortly.";
  return refusal(503, "SERVICE_UNAVAILABLE", message, { "retry-after": "1" });
}

/** What several requests may keep alive. It counts once, for as long as any of them does. */
export interface Shared {
  readonly bytes: number;
  holders: number;
}

/** The requests in flight on one server, and the memory that they are estimated to hold. */
export class Load {
  requests = 0;
  bytes = 0;

  constructor(readonly limits: Limits) {}

  /** Gives nothing if there is no room for a request with a body of this size. */
  admitRequest(headers: IncomingHttpHeaders, bodyBytes: number): Ticket | undefined {
    if (this.requests >= this.limits.inFlightRequests) return undefined;
    const ticket = new Ticket(this, true);
    if (ticket.reserve(heapOfRequest(headers)) && ticket.expectBody(bodyBytes)) return ticket;
    ticket.close();
    return undefined;
  }

  /** The same for a WebSocket and its first message. It counts by its memory alone. */
  admitSocket(headers: IncomingHttpHeaders, message: Uint8Array | undefined): Ticket | undefined {
    return this.admit(heapOfRequest(headers), message);
  }

  /** The same for a message that may start a subscription. */
  admitMessage(message: Uint8Array | undefined): Ticket | undefined {
    return this.admit(heapPerRequest + heapPerSubscription, message);
  }

  private admit(bytes: number, message: Uint8Array | undefined): Ticket | undefined {
    const ticket = new Ticket(this, false);
    if (ticket.reserve(bytes) && (!message || ticket.holdBody(message))) return ticket;
    ticket.close();
    return undefined;
  }
}

/** One request's share of the load, from before its body is read until its reply has been sent. */
export class Ticket implements Caller {
  hasLeft = false;
  /** The size of the body, as far as it is known. */
  bodyBytes = 0;
  held = 0;
  /** Of the latest execution. */
  budget: Budget | undefined = undefined;
  private shared: Shared | undefined = undefined;
  private freed = false;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly load: Load,
    private readonly isRequest: boolean,
  ) {
    if (isRequest) load.requests++;
  }

  /** A request that is nearly alone gets what it asks for, as trying again would not help it. */
  reserve(bytes: number): boolean {
    const { load } = this;
    const most = load.limits.inFlightBytes;
    const room = this.isRequest && this.held + bytes <= smallRequest ? most : most * 0.75;
    const own = this.held + (this.shared?.bytes ?? 0);
    if (load.bytes + bytes > room && load.bytes - own > most / 8) return false;
    this.resize(this.held + bytes);
    return true;
  }

  /** Keeps a share of this, in place of any other, if it is counted already or there is room. */
  share(shared: Shared): boolean {
    if (this.freed || shared === this.shared) return true;
    if (shared.holders === 0) {
      if (!this.reserve(shared.bytes)) return false;
      // The bytes stay in the load, and the last holder takes them out.
      this.held -= shared.bytes;
    }
    this.dropShare();
    this.shared = shared;
    shared.holders++;
    return true;
  }

  /** Holds this much from now on, whether or not there is room. */
  resize(bytes: number): void {
    if (this.freed) return;
    this.load.bytes += bytes - this.held;
    this.held = bytes;
  }

  /** Makes room for a body of at least this size. */
  expectBody(bytes: number): boolean {
    if (bytes <= this.bodyBytes) return true;
    const more = bytes - this.bodyBytes;
    this.bodyBytes = bytes;
    return this.reserve(more * heapPerBodyByte);
  }

  /** Makes room for a whole body once parsed, where each `{}` takes many times its text. */
  holdBody(json: Uint8Array): boolean {
    const { bytes, limits } = this.load;
    const guess = this.isRequest && json.length <= smallBody && bytes < limits.inFlightBytes / 8;
    const containers = guess ? json.length >> 1 : countContainers(json);
    return this.expectBody(json.length) && this.reserve(containers * heapPerContainer);
  }

  /** Moves what a request holds to the subscription that outlives it, if there is room for one. */
  handOver(): Ticket | undefined {
    const { held } = this;
    const ticket = new Ticket(this.load, false);
    ticket.bodyBytes = this.bodyBytes;
    this.resize(0);
    return ticket.reserve(held + heapPerSubscription) ? ticket : undefined;
  }

  /** The client has gone. Execution stops at its next step. */
  leave(): void {
    this.hasLeft = true;
    this.freeLater();
  }

  /** The reply is out. Resolvers that a failed execution left running are still counted. */
  close(): void {
    if (!this.budget?.unsettled) return this.free();
    this.budget.onSettled = () => this.free();
    this.freeLater();
  }

  private freeLater(): void {
    if (this.freed) return;
    this.timer ??= setTimeout(() => this.free(), lingerMs).unref();
  }

  private dropShare(): void {
    const { shared } = this;
    if (shared && --shared.holders === 0) this.load.bytes -= shared.bytes;
    this.shared = undefined;
  }

  private free(): void {
    if (this.freed) return;
    this.dropShare();
    this.resize(0);
    this.freed = true;
    if (this.isRequest) this.load.requests--;
    if (this.timer) clearTimeout(this.timer);
  }
}

function heapOfRequest(headers: IncomingHttpHeaders): number {
  let bytes = 0;
  for (const name in headers) bytes += heapPerHeader + name.length + (headers[name]?.length ?? 0);
  return heapPerRequest + Math.max(0, bytes - usualHeaders);
}

function countContainers(json: Uint8Array): number {
  let count = 0;
  // "[" and "{" differ in one bit.
  for (let at = 0; at < json.length; at++) if ((json[at]! | 0x20) === 0x7b) count++;
  return count;
}
