import type { ExecutionResult } from "graphql";
import { toGraphQLError } from "../errors/errors";

const end = { done: true, value: undefined } as const;

/**
 * The results of a subscription: its events, each run through `execute`. Unlike an async generator
 * it ends the moment it is told to, even if the source waits for an event that never comes.
 */
export class ResultStream implements AsyncIterableIterator<ExecutionResult> {
  private closed = false;
  private stopWaiting: (() => void) | undefined;

  constructor(
    private readonly events: AsyncIterator<unknown>,
    private readonly execute: (event: unknown) => ExecutionResult | Promise<ExecutionResult>,
    private readonly onCloseFailure: (error: unknown) => void,
  ) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<ExecutionResult>> {
    if (this.closed) return end;
    const event = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
      this.stopWaiting = () => resolve(end);
      Promise.resolve(this.events.next()).then(resolve, reject);
    }).catch((error) => Promise.reject(toGraphQLError(error)));
    return event.done ? end : { value: await this.execute(event.value) };
  }

  async return(): Promise<typeof end> {
    if (this.closed) return end;
    this.closed = true;
    this.stopWaiting?.();
    new Promise((resolve) => resolve(this.events.return?.())).catch(this.onCloseFailure);
    return end;
  }
}
