import { setImmediate } from "node:timers/promises";
import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
  type GraphQLFormattedError,
} from "graphql";
import type { GraphQLRequest } from "../documents";
import { ServedOperation } from "../served-operation";
import { EventBuffer } from "./event-buffer";

/** After this many results in a row, other clients get their turn. */
const resultsPerTurn = 256;

/**
 * An operation on a transport that streams results. The transport calls `prepare`, then `run` or
 * `subscribe`, sends what `format` and `fail` give, and calls `end` when the last of that is out.
 */
export class StreamedOperation extends ServedOperation {
  onEnd: (() => void) | undefined;
  protected interruption: GraphQLError | undefined;
  private events: EventBuffer | undefined;
  private answered = false;
  private ended = false;
  private lastErrors: readonly GraphQLFormattedError[] | undefined;

  async prepare(request: GraphQLRequest): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const prepared = await this.step(async () => {
      if (!this.context) await this.createContext();
      return this.check(request) ?? { ...this.args(), schema: this.state.subgraph.schema };
    });
    return "document" in prepared || "length" in prepared ? prepared : prepared.errors!;
  }

  run(rootValue?: unknown): Promise<ExecutionResult> {
    return this.step(() => this.execute(this.args(rootValue)));
  }

  /** graphql-js's `subscribe`. Ask for a result only when the one before it has been sent. */
  subscribe(
    args: ExecutionArgs,
  ): Promise<ExecutionResult | AsyncIterableIterator<ExecutionResult>> {
    return this.step(async () => {
      const { subscribe = createSourceEventStream } = this.state;
      const source = await subscribe(args);
      if (!(Symbol.asyncIterator in source)) return source;
      const iterator = source[Symbol.asyncIterator]();
      this.events = new EventBuffer(iterator, this.state, this.client.scope, () => this.abort());
      if (this.reservation.hasLeft || this.timeout) this.events.close();
      else if (this.interruption) this.events.close(this.interruption);
      return this.resultsOf(this.events);
    });
  }

  override format(result: ExecutionResult): FormattedExecutionResult {
    const formatted = result.errors ? this.enter(() => super.format(result)) : super.format(result);
    this.recording?.add(formatted);
    this.answered = true;
    return formatted;
  }

  /** Ends the operation with these errors. Later calls return the first call's errors. */
  fail(errors: readonly GraphQLError[]): readonly GraphQLFormattedError[] {
    this.lastErrors ??= this.format({ errors }).errors!;
    this.end();
    return this.lastErrors;
  }

  /** Closes the source and drops buffered events. Asking for the next result throws `error`. */
  interrupt(error: GraphQLError): void {
    if (this.reservation.hasLeft) return;
    this.interruption = error;
    this.closeSource(error);
  }

  override abandon(): void {
    if (this.ended) return;
    this.reservation.leave();
    this.closeSource();
    if (this.answered) this.end();
  }

  override end(): void {
    if (this.ended) return;
    this.ended = true;
    if (this.events) this.closeSource();
    this.reservation.close();
    this.onEnd?.();
    super.end();
  }

  /** A transport calls from its own async context, and takes a failure as a result. */
  private async step<T>(work: () => T | Promise<T>): Promise<T | ExecutionResult> {
    try {
      return await this.enter(() => this.limitTime(work));
    } catch (error) {
      return this.failure(error);
    }
  }

  private closeSource(error?: GraphQLError): void {
    this.events?.close(error);
    this.state.deliveries.end(this);
    this.abort();
  }

  private resultsOf(events: EventBuffer): AsyncIterableIterator<ExecutionResult> {
    const { reservation } = this;
    const { deliveries } = this.state;
    const heldAtRest = reservation.held;
    let count = 0;
    const results: AsyncIterableIterator<ExecutionResult> = {
      [Symbol.asyncIterator]: () => results,
      next: async () => {
        reservation.resize(heldAtRest);
        deliveries.end(this);
        if (++count % resultsPerTurn === 0) await setImmediate();
        const step = await events.next();
        if (step.done) return step;
        const turn = deliveries.begin(this);
        if (turn) await turn;
        // The buffer is closed by now, and tells how the subscription ends.
        if (reservation.hasLeft || this.interruption || this.ended) return results.next();
        this.dueAt = undefined;
        const value = await this.run(step.value);
        // `signal` has aborted, and the source may depend on it.
        if (this.timeout) throw this.timeout;
        deliveries.shrinkTo(this, value);
        return reservation.hasLeft ? { done: true, value: undefined } : { value };
      },
      return: async () => {
        events.close();
        return { done: true, value: undefined };
      },
    };
    return results;
  }
}
