import type {
  ExecutionResult,
  FormattedExecutionResult,
  GraphQLError,
  GraphQLFormattedError,
} from "graphql";
import type { GraphQLRequest } from "../documents";
import { applyHttpExtensions, jsonReply, type Reply } from "../routes/request-reply";
import { badRequest, toGraphQLError } from "../errors/errors";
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
type Refusal = Reply & { readonly errors: readonly GraphQLFormattedError[] };

/** A subscription that an HTTP request asked for, from that request to its last result. */
export class HttpSubscription extends StreamedOperation {
  private subscriber: Subscriber | undefined;

  /** Returns the results to pass to `deliver`, or a JSON error reply. */
  async open(
    request: GraphQLRequest,
    beforeSubscribing?: () => Promise<GraphQLError | undefined>,
  ): Promise<Results | Refusal> {
    this.watchClient();
    const args = await this.prepare(request);
    if (!("document" in args)) return this.refuse(args);
    if (this.checked!.operation!.operation !== "subscription")
      return this.refuse([badRequest("The operation is not a subscription.")]);
    const error = await beforeSubscribing?.();
    if (error) return this.refuse([error]);
    const results = await this.subscribe(args);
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

  /** Stopping has nothing left to wait for, so `onEnd` is called now, and perhaps again later. */
  override abandon(): void {
    super.abandon();
    this.subscriber?.destroy();
    this.onEnd?.();
  }

  private async pump(results: Results, subscriber: Subscriber): Promise<void> {
    let errors: readonly GraphQLFormattedError[] | undefined;
    let isInterrupted = false;
    try {
      for await (const result of results) await subscriber.next(this.format(result));
    } catch (error) {
      errors = this.format({ errors: [toGraphQLError(error)] }).errors;
      isInterrupted = error === this.interruption;
    }
    if (!this.reservation.hasLeft) await subscriber.complete(errors, isInterrupted);
  }

  private refuse(causes: readonly GraphQLError[]): Refusal {
    const errors = this.fail(causes);
    const reply = jsonReply(200, { errors }, { "cache-control": "no-store" });
    return { ...applyHttpExtensions(reply, causes), errors };
  }
}
