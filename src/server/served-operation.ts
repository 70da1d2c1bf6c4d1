import type { AsyncResource } from "node:async_hooks";
import type { ExecutionResult, FormattedExecutionResult, GraphQLError } from "graphql";
import { isPromiseLike } from "../common/promises";
import { setTracer } from "../common/tracing";
import { type CheckedRequest, type GraphQLRequest, hasManyLines } from "./documents";
import { toGraphQLError, withVariableCode } from "./errors/errors";
import type { Reservation } from "./limits/load";
import { executeWithinLimits, type OperationArgs, withoutData } from "./limits/results";
import type { Recording } from "./recorder";
import type { ContextSource } from "./options/options";
import type { ServerState } from "./server-state";

/** What a transport tells the lifecycle of whoever sent an operation. */
export interface Sender {
  /** The async context in which the host handed over the request. */
  readonly scope: AsyncResource;
  /** `signal` is slow to make, so read it only when the user does. */
  createSource(operation: Pick<ContextSource, "signal">): ContextSource;
  /** Calls back if the client leaves, or has left, before it has its answer. */
  onClientLeft(callback: () => void): void;
}

/**
 * The lifecycle of one operation, on every route: `createContext`, `check`, `execute`, `format` and
 * `end`, with the user's code inside `enter` and `limitTime`. A step returns a promise only if the
 * user's code did.
 */
export class ServedOperation {
  context: object | undefined = undefined;
  request: GraphQLRequest | undefined = undefined;
  checked: CheckedRequest | undefined = undefined;
  /** The error, once `limits.operationMs` has passed. */
  timeout: GraphQLError | undefined = undefined;
  /** By `performance.now()`. Clear it to start the time again. */
  protected dueAt: number | undefined = undefined;
  private controller: AbortController | undefined = undefined;

  constructor(
    protected readonly state: ServerState,
    readonly client: Sender,
    readonly reservation: Reservation,
    protected readonly recording?: Recording,
  ) {}

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      this.watchClient();
    }
    return this.controller.signal;
  }

  /** Does some of the work in the caller's async context, and under the operation's span. */
  enter<T>(work: () => T): T {
    const span = this.recording?.span;
    return this.client.scope.runInAsyncScope(span ? () => span.within(work) : work);
  }

  /** Expires at the deadline. Work that has no result `graceMs` later rejects with `timeout`. */
  limitTime<T>(work: () => T | Promise<T>, graceMs = 0): T | Promise<T> {
    const { operationMs } = this.state.limits;
    if (operationMs === Infinity) return work();
    if (this.timeout) throw this.timeout;
    const dueAt = (this.dueAt ??= performance.now() + operationMs);
    const outcome = work();
    if (!(outcome instanceof Promise)) return outcome;
    return new Promise<T>((resolve, reject) => {
      const delay = Math.min(Math.ceil(Math.max(dueAt - performance.now(), 1)), 2 ** 31 - 1);
      let timer = setTimeout(() => {
        if (graceMs) timer = setTimeout(reject, graceMs, this.expire());
        else reject(this.expire());
      }, delay);
      const fail = (error: Error): void => reject(this.timeout ?? error);
      void outcome.then(resolve, fail).then(() => clearTimeout(timer));
    });
  }

  /** Calls the user's `context` function. It throws, or rejects with, only GraphQLErrors. */
  createContext(): object | Promise<object> {
    const { context } = this.state;
    try {
      const created = context?.(this.client.createSource(this));
      if (!isPromiseLike(created)) return this.useContext(copy(created));
      return Promise.resolve(created).then((it) => this.useContext(copy(it)), contextFailed);
    } catch (error) {
      return contextFailed(error);
    }
  }

  useContext(context: object): object {
    if (this.recording?.span) setTracer(context, this.recording.span);
    return (this.context = context);
  }

  /** Returns the errors that refuse the request, if any. */
  check(request: GraphQLRequest): readonly GraphQLError[] | undefined {
    this.request = request;
    this.checked = this.state.documents.check(request, this.reservation);
    return this.checked.errors;
  }

  /** What to execute, once `check` has passed. */
  args(rootValue?: unknown, observer?: OperationArgs["observer"]): OperationArgs {
    const document = this.checked!.document!;
    // Each error about a variable quotes its value, so a large request gets only the first.
    const isLarge = this.reservation.bodyBytes > 100_000 || hasManyLines(document);
    return {
      document,
      operationName: this.request!.operationName || undefined,
      variableValues: this.request!.variables,
      contextValue: this.context,
      rootValue,
      options: isLarge ? { maxCoercionErrors: 1 } : undefined,
      observer,
      budget: undefined,
    };
  }

  execute(
    args: OperationArgs,
    executor = this.state.execute,
  ): ExecutionResult | Promise<ExecutionResult> {
    if (this.timeout) throw this.timeout;
    const isMutation = this.checked!.operation!.operation === "mutation";
    return executeWithinLimits(executor, args, this.reservation, this.state.limits, isMutation);
  }

  /** The result of a step that threw. Resolvers may have run before a timeout, so that has `data`. */
  failure(error: unknown): ExecutionResult {
    const errors = [toGraphQLError(error)];
    return this.timeout && error === this.timeout ? { errors, data: null } : { errors };
  }

  format({ data, errors }: ExecutionResult): FormattedExecutionResult {
    const { formatError } = this.state;
    return { errors: errors?.map((error) => formatError(withVariableCode(error))), data };
  }

  /** The client has left. Work that still runs stops at its next step, and ends as usual. */
  abandon(): void {
    this.reservation.leave();
    this.abort();
  }

  end(): void {
    if (this.recording)
      this.enter(() => this.recording!.end(this.checked?.operation, this.context));
  }

  /** Work that never waits cannot see its client leave, so it is spared the listener. */
  protected watchClient(): void {
    this.client.onClientLeft(() => this.abandon());
  }

  protected abort(reason?: GraphQLError): void {
    this.enter(() => (this.controller ??= new AbortController()).abort(reason));
  }

  private expire(): GraphQLError {
    if (this.timeout) return this.timeout;
    const error = (this.timeout = withoutData("operationMs", this.state.limits).errors![0]!);
    if (this.checked?.operation?.operation === "mutation")
      error.message += " The mutation may have taken effect, or may still do so.";
    if (this.reservation.budget) this.reservation.budget.stopped ??= "operationMs";
    this.abort(error);
    return error;
  }
}

/** Apollo Server copies the context, so every route does, and resolvers see no difference. */
function copy(context: unknown): object {
  return context == null
    ? {}
    : Object.assign(Object.create(Object.getPrototypeOf(context)), context);
}

function contextFailed(error: unknown): never {
  throw toGraphQLError(error, "Context creation failed: ");
}
