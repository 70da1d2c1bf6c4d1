import type { IncomingHttpHeaders } from "node:http";
import type { GraphQLError } from "graphql";
import type { Budget, Requester } from "../../execution";
import { unavailable } from "../errors/errors";
import { countContainers } from "./containers";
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
/**
 * While memory is plentiful, a body up to this size gets a worst-case estimate instead of a scan.
 */
const smallBody = 64 * 1024;
/** The last quarter of the memory is kept for requests that need no more than this. */
const smallRequest = 256 * 1024;
/**
 * How long abandoned work stays counted. Without a bound, a promise that never settles would leak.
 */
const lingerMs = 30_000;

export function overloaded(): GraphQLError {
  const message = "The server is too busy to take this request. Try again shortly.";
  return unavailable(message, { "retry-after": "1" });
}

/** Memory that several requests share. It is counted once, for as long as any of them holds it. */
export interface SharedMemory {
  readonly bytes: number;
  holders: number;
}

/** The requests in flight on one server, and the memory that they are estimated to hold. */
export class LoadTracker {
  requests = 0;
  bytes = 0;

  constructor(readonly limits: Limits) {}

  /** Returns undefined if there is no capacity for a request with a body of this size. */
  admitRequest(headers: IncomingHttpHeaders, bodyBytes: number): Reservation | undefined {
    if (this.requests >= this.limits.inFlightRequests) return undefined;
    const reservation = new Reservation(this, true);
    if (reservation.reserve(heapOfRequest(headers)) && reservation.reserveBody(bodyBytes))
      return reservation;
    reservation.close();
    return undefined;
  }

  /** Admits a WebSocket and its first message. It counts toward memory, but not as a request. */
  admitSocket(
    headers: IncomingHttpHeaders,
    message: Uint8Array | undefined,
  ): Reservation | undefined {
    return this.admit(heapOfRequest(headers), message);
  }

  /** Admits a message that may start a subscription. */
  admitMessage(message: Uint8Array | undefined): Reservation | undefined {
    return this.admit(heapPerRequest + heapPerSubscription, message);
  }

  private admit(bytes: number, message: Uint8Array | undefined): Reservation | undefined {
    const reservation = new Reservation(this, false);
    if (reservation.reserve(bytes) && (!message || reservation.reserveParsedBody(message)))
      return reservation;
    reservation.close();
    return undefined;
  }
}

/** One request's share of the load, from before its body is read until its reply has been sent. */
export class Reservation implements Requester {
  hasLeft = false;
  /** The size of the body, as far as it is known. */
  bodyBytes = 0;
  held = 0;
  /** The budget of the latest execution. */
  budget: Budget | undefined = undefined;
  private shared: SharedMemory | undefined = undefined;
  private freed = false;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly load: LoadTracker,
    private readonly isRequest: boolean,
  ) {
    if (isRequest) load.requests++;
  }

  /**
   * Returns false if there is no room. On a nearly idle server it succeeds, as a retry would not
   * help.
   */
  reserve(bytes: number): boolean {
    const { load } = this;
    const max = load.limits.inFlightBytes;
    const room = this.isRequest && this.held + bytes <= smallRequest ? max : max * 0.75;
    const own = this.held + (this.shared?.bytes ?? 0);
    if (load.bytes + bytes > room && load.bytes - own > max / 8) return false;
    this.resize(this.held + bytes);
    return true;
  }

  /**
   * Holds `shared`, in place of any earlier one. Returns false if it is new and there is no room.
   */
  share(shared: SharedMemory): boolean {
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

  /** Sets the reserved bytes, whether or not there is room. */
  resize(bytes: number): void {
    if (this.freed) return;
    this.load.bytes += bytes - this.held;
    this.held = bytes;
  }

  /** Makes room for a body of at least this size. */
  reserveBody(bytes: number): boolean {
    if (bytes <= this.bodyBytes) return true;
    const more = bytes - this.bodyBytes;
    this.bodyBytes = bytes;
    return this.reserve(more * heapPerBodyByte);
  }

  /** Makes room for a whole body once parsed, where each `{}` takes many times its text. */
  reserveParsedBody(json: Uint8Array): boolean {
    const { bytes, limits } = this.load;
    const guess = this.isRequest && json.length <= smallBody && bytes < limits.inFlightBytes / 8;
    const containers = guess ? json.length >> 1 : countContainers(json);
    return this.reserveBody(json.length) && this.reserve(containers * heapPerContainer);
  }

  /** Moves what a request holds to the subscription that outlives it, if there is room for one. */
  transferToSubscription(): Reservation | undefined {
    const { held } = this;
    const reservation = new Reservation(this.load, false);
    reservation.bodyBytes = this.bodyBytes;
    this.resize(0);
    return reservation.reserve(held + heapPerSubscription) ? reservation : undefined;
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
