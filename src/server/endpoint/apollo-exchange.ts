import {
  type GraphQLRequestExecutionListener,
  HeaderMap,
  type HTTPGraphQLRequest,
} from "@apollo/server";
import type { ExecutionResult } from "graphql";
import { type CacheObserver, TagObserver } from "../caching/cache-observer";
import type { Ticket } from "../limits/load";
import type { Recording } from "../operation-record";
import type { EndpointRequest } from "./exchange";

/** What goes with a request through Apollo's pipeline. */
export class Exchange {
  observer = new TagObserver();
  /** The observer again, unless the cache hints are left to a plugin. */
  hints: CacheObserver | undefined = undefined;
  /** Each plugin's `executionDidStart`, at the plugin's index. */
  readonly executionStarts: (() => Promise<GraphQLRequestExecutionListener<object> | void>)[] = [];
  /** Undefined until the operation is executed. */
  result: Promise<ExecutionResult> | undefined = undefined;
  recorded = false;
  /** The reply may hold a guarded value. */
  isPrivate = false;

  constructor(
    readonly ticket: Ticket,
    readonly recording: Recording | undefined,
  ) {}
}

/** Plugins see this as `request.http`. */
export class ApolloRequest implements HTTPGraphQLRequest {
  readonly method: string;
  readonly headers = new HeaderMap();
  readonly search: string;
  readonly body: unknown;
  readonly #exchange: Exchange;

  constructor({ method, headers, search, body }: EndpointRequest, exchange: Exchange) {
    this.method = method;
    this.search = search;
    this.body = body;
    this.#exchange = exchange;
    for (const [name, value] of Object.entries(headers)) {
      if (value !== undefined)
        this.headers.set(name, typeof value === "string" ? value : value.join(", "));
    }
  }

  static exchangeOf(http: HTTPGraphQLRequest | undefined): Exchange {
    return (http as ApolloRequest).#exchange;
  }
}

const key = Symbol("exchange");

interface RequestContext {
  readonly metrics: object & { [key]?: ApolloRequest };
}

/**
 * Lets hooks and the executor find the exchange, by the one object that Apollo hands to them all.
 * A WeakMap would keep each request's garbage alive for longer.
 */
export function attachExchange({ metrics }: RequestContext, http: HTTPGraphQLRequest): void {
  metrics[key] = http as ApolloRequest;
}

export function exchangeOf({ metrics }: RequestContext): Exchange {
  return ApolloRequest.exchangeOf(metrics[key]);
}
