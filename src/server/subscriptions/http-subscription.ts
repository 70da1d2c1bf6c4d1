import type { IncomingHttpHeaders } from "node:http";
import {
  type ExecutionResult,
  type FormattedExecutionResult,
  getOperationAST,
  type GraphQLError,
  type GraphQLFormattedError,
} from "graphql";
import type { GraphQLRequest } from "../check-request";
import {
  applyHttpExtensions,
  jsonType,
  type Reply,
  serializeResult,
} from "../routes/request-reply";
import { requestError, toGraphQLError } from "../errors/errors";
import type { Reservation } from "../limits/load";
import type { ContextSource } from "../options/options";
import { createContext, type ServerState } from "../server-state";
import { StreamedOperation } from "./streamed-operation";

/** Where the results of a subscription go: an open response, or a router's callback URL. */
export interface Subscriber {
  /** Resolves when the subscriber can take another. */
  next(result: FormattedExecutionResult): Promise<void>;
  /** `isInterrupted` says that subscribing again may help. */
  complete(errors?: readonly GraphQLFormattedError[], isInterrupted?: boolean): Promise<void>;
  /** Disconnects without sending anything more. */
  destroy(): void;
  /** Resolves when the subscriber takes nothing more, for whatever reason. */
  readonly gone: Promise<void>;
}

type Results = AsyncIterable<ExecutionResult>;

/** A subscription that an HTTP request asked for, from that request to its last result. */
export class HttpSubscription {
  private readonly operation: StreamedOperation;
  private subscriber: Subscriber | undefined;
  private interruption: GraphQLError | undefined;

  constructor(
    private readonly state: ServerState,
    private readonly reservation: Reservation,
    headers: IncomingHttpHeaders,
    /** Called, perhaps twice, when there is nothing left to wait for. */
    private readonly onEnd: () => void,
  ) {
    this.operation = new StreamedOperation(
      state,
      reservation,
      state.startRecord?.("http", headers),
    );
  }

  /** Returns the results to pass to `deliver`, or a JSON error reply. */
  async open(
    request: GraphQLRequest,
    source: ContextSource,
    beforeSubscribing?: () => Promise<GraphQLError | undefined>,
  ): Promise<Results | Reply> {
    const { operation, state } = this;
    if (source.signal.aborted) this.abandon();
    else source.signal.addEventListener("abort", () => this.abandon());

    const args = await operation.prepare(request, (signal) =>
      createContext(state, { ...source, signal }),
    );
    if (!("document" in args)) return this.refuse(args);
    if (getOperationAST(args.document, args.operationName)!.operation !== "subscription") {
      return this.refuse([
        requestError(400, "BAD_REQUEST", "The operation is not a subscription."),
      ]);
    }
    const error = await beforeSubscribing?.();
    if (error) return this.refuse([error]);
    const results = await operation.subscribe(args);
    return Symbol.asyncIterator in results ? results : this.refuse(results.errors!);
  }

  deliver(results: Results, subscriber: Subscriber): void {
    const { logger, subgraph } = this.state;
    this.subscriber = subscriber;
    void subscriber.gone.then(() => this.abandon());
    void this.pump(results, subscriber)
      .catch((failure: unknown) =>
        logger.error(`${subgraph.name} could not end a subscription`, failure),
      )
      .finally(() => {
        subscriber.destroy();
        this.end();
      });
  }

  /** Ends the subscription with an error that tells the client to subscribe again. */
  interrupt(error: GraphQLError): void {
    this.interruption = error;
    this.operation.interrupt(error);
  }

  abandon(): void {
    this.operation.abandon();
    this.subscriber?.destroy();
    this.onEnd();
  }

  private async pump(results: Results, subscriber: Subscriber): Promise<void> {
    const { operation, reservation } = this;
    let errors: readonly GraphQLFormattedError[] | undefined;
    let isInterrupted = false;
    try {
      for await (const result of results) await subscriber.next(operation.format(result));
    } catch (error) {
      errors = operation.format({ errors: [toGraphQLError(error)] }).errors;
      isInterrupted = error === this.interruption;
    }
    if (!reservation.hasLeft) await subscriber.complete(errors, isInterrupted);
  }

  private refuse(errors: readonly GraphQLError[]): Reply {
    try {
      const body = serializeResult({ errors: this.operation.fail(errors) });
      const headers = { "content-type": jsonType, "cache-control": "no-store" };
      return applyHttpExtensions({ status: 200, headers, body }, errors);
    } finally {
      this.end();
    }
  }

  private end(): void {
    this.operation.end();
    this.onEnd();
  }
}
