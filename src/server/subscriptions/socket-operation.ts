import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
  type GraphQLFormattedError,
} from "graphql";
import type { SubscribePayload } from "graphql-ws";
import { findOperation, operationNotFound } from "../documents";
import { toGraphQLError, withVariableCode } from "../errors/errors";
import type { InFlight } from "../in-flight";
import { limitExceeded } from "../limits/limits";
import { checkVariables } from "../limits/variables";
import type { Recording } from "../operation-record";
import type { ContextSource } from "../options/options";
import { createContext, type Runtime } from "../runtime";
import { ResultStream } from "./result-stream";

/** One query, mutation or subscription on a WebSocket, from its checks to its record. */
export class SocketOperation {
  private readonly controller = new AbortController();
  private readonly recording: Recording | undefined;
  private results: ResultStream | undefined;
  private answered = false;
  private failure: readonly GraphQLFormattedError[] | undefined;

  /** `siblings` are the running operations of the same socket. */
  constructor(
    private readonly runtime: Runtime,
    private readonly siblings: Set<SocketOperation>,
    private inFlight: InFlight | undefined,
  ) {
    siblings.add(this);
    inFlight?.enter();
    this.recording = runtime.startRecord?.("websocket");
  }

  async prepare(
    { query, operationName, variables }: SubscribePayload,
    connection: Omit<ContextSource, "signal">,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { runtime, recording } = this;
    if (this.siblings.size > runtime.limits.socketOperations) {
      return [limitExceeded("socketOperations", runtime.limits)];
    }
    try {
      const { signal } = this.controller;
      const contextValue = await createContext(runtime, { ...connection, signal });
      if (recording) recording.context = contextValue;
      const checked = runtime.documents.check(query);
      if (checked.errors) return checked.errors;
      const operation = findOperation(checked, operationName);
      if (!operation) return [operationNotFound(operationName)];
      if (recording) recording.operation = operation.node;
      const excess = checkVariables(operation, variables, runtime.limits);
      if (excess) return [excess];
      const { schema } = runtime.subgraph;
      const { document } = checked;
      return { schema, document, operationName, variableValues: variables, contextValue };
    } catch (error) {
      return [toGraphQLError(error)];
    }
  }

  /** graphql-js's `subscribe`, but each event runs on the subgraph's executor. */
  async subscribe(args: ExecutionArgs): Promise<ExecutionResult | ResultStream> {
    const { execute, logger, subgraph } = this.runtime;
    this.leaveInFlight();
    try {
      const events = await (this.runtime.subscribe ?? createSourceEventStream)(args);
      if (!(Symbol.asyncIterator in events)) return events;
      return (this.results = new ResultStream(
        events[Symbol.asyncIterator](),
        (rootValue) => execute({ ...args, rootValue }),
        (error) => logger.error(`A subscription of ${subgraph.name} failed to close: ${error}`),
      ));
    } catch (error) {
      return { errors: [toGraphQLError(error)] };
    }
  }

  format({ data, errors }: ExecutionResult): FormattedExecutionResult {
    const formatted = errors?.map((error) => this.runtime.formatError(withVariableCode(error)));
    const result = { errors: formatted, data };
    this.recording?.add(result);
    this.answered = true;
    return result;
  }

  /** Ends the operation with these errors. Asked again, it gives the same answer. */
  fail(errors: readonly GraphQLError[]): readonly GraphQLFormattedError[] {
    // graphql-ws wraps what a stream throws, which would hide its code.
    const unwrapped = errors.map((error) =>
      this.results ? toGraphQLError(error.originalError ?? error) : error,
    );
    this.failure ??= this.format({ errors: unwrapped }).errors!;
    this.end();
    return this.failure;
  }

  /** The socket has closed. Work that still runs ends through graphql-ws, when it is done. */
  abandon(): void {
    this.controller.abort();
    if (this.answered) this.end();
  }

  end(): void {
    if (!this.siblings.delete(this)) return;
    if (this.results) {
      void this.results.return();
      this.controller.abort();
    }
    this.leaveInFlight();
    this.recording?.end();
  }

  /** Stopping waits for queries and mutations, but a subscription would keep it waiting for ever. */
  private leaveInFlight(): void {
    this.inFlight?.leave();
    this.inFlight = undefined;
  }
}
