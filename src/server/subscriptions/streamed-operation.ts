import { setImmediate } from "node:timers/promises";
import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
  type GraphQLFormattedError,
} from "graphql";
import { checkRequest, type GraphQLRequest } from "../check-request";
import { toGraphQLError, withVariableCode } from "../errors/errors";
import type { Reservation } from "../limits/load";
import { coercionOptions } from "../limits/results";
import { type Recording, within } from "../operation-record";
import type { ServerState } from "../server-state";
import { EventBuffer } from "./event-buffer";

/** After this many results in a row, other clients get their turn. */
const resultsPerTurn = 256;

/**
 * One operation on a transport that streams results, from its checks to its record. It knows no
 * transport. A transport calls `prepare`, then `execute` or `subscribe`, sends what `format` and
 * `fail` give, and calls `end` when the last of that is out.
 */
export class StreamedOperation {
  private readonly controller = new AbortController();
  private events: EventBuffer | undefined;
  private answered = false;
  private ended = false;
  private interruption: GraphQLError | undefined;
  private failure: readonly GraphQLFormattedError[] | undefined;

  constructor(
    private readonly state: ServerState,
    private readonly reservation: Reservation,
    private readonly recording?: Recording,
    private readonly onEnd?: () => void,
  ) {}

  async prepare(
    request: GraphQLRequest,
    makeContext: (signal: AbortSignal) => object | Promise<object>,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { state, recording, reservation } = this;
    try {
      const contextValue = await within(recording, () => makeContext(this.controller.signal));
      if (recording) recording.context = contextValue;
      const { errors, document } = checkRequest(state, request, reservation, recording);
      if (errors) return errors;
      const { schema } = state.subgraph;
      const { operationName, variables: variableValues } = request;
      const options = coercionOptions(reservation);
      return { schema, document, operationName, variableValues, contextValue, options };
    } catch (error) {
      return [toGraphQLError(error)];
    }
  }

  async execute(args: ExecutionArgs): Promise<ExecutionResult> {
    try {
      return await within(this.recording, () => this.state.run(args, this.reservation));
    } catch (error) {
      return { errors: [toGraphQLError(error)] };
    }
  }

  /** graphql-js's `subscribe`. Ask for a result only when the one before it has been sent. */
  async subscribe(
    args: ExecutionArgs,
  ): Promise<ExecutionResult | AsyncIterableIterator<ExecutionResult>> {
    try {
      const { subscribe = createSourceEventStream } = this.state;
      const source = await within(this.recording, () => subscribe(args));
      if (!(Symbol.asyncIterator in source)) return source;
      const abort = (): void => this.controller.abort();
      this.events = new EventBuffer(source[Symbol.asyncIterator](), this.state, abort);
      if (this.reservation.hasLeft) this.events.close();
      else if (this.interruption) this.events.close(this.interruption);
      return this.resultsOf(this.events, args);
    } catch (error) {
      return { errors: [toGraphQLError(error)] };
    }
  }

  format({ data, errors }: ExecutionResult): FormattedExecutionResult {
    const formatted = errors?.map((error) => this.state.formatError(withVariableCode(error)));
    const result = { errors: formatted, data };
    this.recording?.add(result);
    this.answered = true;
    return result;
  }

  /** Ends the operation with these errors. Later calls return the first call's errors. */
  fail(errors: readonly GraphQLError[]): readonly GraphQLFormattedError[] {
    this.failure ??= this.format({ errors }).errors!;
    this.end();
    return this.failure;
  }

  /** Closes the source and drops buffered events. Asking for the next result throws `error`. */
  interrupt(error: GraphQLError): void {
    if (this.reservation.hasLeft) return;
    this.interruption = error;
    this.events?.close(error);
    this.state.deliveries.end(this);
    this.controller.abort();
  }

  /** The client has left. Work that still runs stops at its next step, and ends as usual. */
  abandon(): void {
    if (this.ended) return;
    this.reservation.leave();
    this.events?.close();
    this.state.deliveries.end(this);
    this.controller.abort();
    if (this.answered) this.end();
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    if (this.events) {
      this.events.close();
      this.state.deliveries.end(this);
      this.controller.abort();
    }
    this.reservation.close();
    this.onEnd?.();
    this.recording?.end();
  }

  private resultsOf(
    events: EventBuffer,
    args: ExecutionArgs,
  ): AsyncIterableIterator<ExecutionResult> {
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
        const value = await this.execute({ ...args, rootValue: step.value });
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
