import { jsonSize } from "./json-size";

export interface ResultLimits {
  readonly resultValues: number;
  readonly resultBytes: number;
  readonly resultErrors: number;
}

/** The client that waits for a result. */
export interface Requester {
  readonly hasLeft: boolean;
  /** Asks for more memory, in estimated bytes. */
  reserve(bytes: number): boolean;
}

export type StopReason = "resultValues" | "resultBytes" | "operationMs" | "memory" | "callerLeft";

// Estimates of what stays on the heap. Text is there twice: as values, and as the reply.
const heapPerValue = 32;
const heapPerByte = 2;
/** A resolver's promise with what waits on it, and a share of the error that it may end in. */
const heapPerPromise = 1200;
const heapPerWaiting = 900;
const heapPerError = 1500;
/** Memory is reserved in steps of this size, and the first is free. */
const heapStep = 64 * 1024;

const noLimits = { resultValues: Infinity, resultBytes: Infinity, resultErrors: Infinity };
const defaultCaller: Requester = { hasLeft: false, reserve: () => true };
const stop = new Error("The execution was stopped.");

/**
 * Enforces the limits on the size and memory of one execution.
 * Once a method has thrown, `stopped` says why, and the executor's result or error is discarded.
 */
export class Budget {
  /** Fields and list items so far. */
  values = 0;
  /** A lower bound on the size of the data as JSON. */
  bytes = 0;
  /** Set by an executor that has counted every key and string of the data in `bytes`. */
  countsText = false;
  omittedErrors = 0;
  stopped: StopReason | undefined = undefined;
  /** Promises of resolvers that have not settled. They keep the execution's memory alive. */
  unsettled = 0;
  /** Objects and lists that have had to wait, which takes far more memory than a finished one. */
  waiting = 0;
  onSettled: (() => void) | undefined = undefined;
  private errors = 0;
  private reserved = heapStep;

  constructor(
    private readonly limits: ResultLimits = noLimits,
    private readonly caller: Requester = defaultCaller,
  ) {}

  /** Call it before building an object or a list. Throws if execution must stop. */
  spend(values: number, bytes = 0): void {
    this.values += values;
    this.bytes += bytes;
    if (this.stopped !== undefined) throw stop;
    if (this.values > this.limits.resultValues) this.stop("resultValues");
    if (this.bytes > this.limits.resultBytes) this.stop("resultBytes");
    if (this.caller.hasLeft) this.stop("callerLeft");
    const heap =
      this.values * heapPerValue +
      this.bytes * heapPerByte +
      this.unsettled * heapPerPromise +
      this.waiting * heapPerWaiting +
      (this.errors - this.omittedErrors) * heapPerError;
    if (heap <= this.reserved) return;
    if (!this.caller.reserve(heap + heapStep - this.reserved)) this.stop("memory");
    this.reserved = heap + heapStep;
  }

  /** Spends the size of a custom scalar's list or object. */
  spendJson(value: object): void {
    this.spend(0, jsonSize(value, this.limits.resultBytes - this.bytes));
  }

  /** Throws if execution must stop, as it must when the client has left. */
  check(): void {
    this.spend(0);
  }

  /** Whether one more error may be built. If not, it is counted for the client. */
  admitError(): boolean {
    if (this.errors++ < this.limits.resultErrors) return true;
    this.omittedErrors++;
    return false;
  }

  private stop(reason: StopReason): never {
    this.stopped = reason;
    throw stop;
  }
}
