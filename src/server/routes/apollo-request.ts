import {
  type GraphQLRequestExecutionListener,
  HeaderMap,
  type HTTPGraphQLRequest,
} from "@apollo/server";
import type { ExecutionResult } from "graphql";
import { type CacheObserver, TagObserver } from "../caching/cache-observer";
import type { Reservation } from "../limits/load";
import type { Recording } from "../operation-record";
import type { HttpRequest } from "./request-reply";

/** Per-request state that our plugins and executor share inside Apollo's pipeline. */
export class ApolloRequestState {
  observer = new TagObserver();
  /** The same object as `observer`, unless a plugin computes the cache policy. */
  hints: CacheObserver | undefined = undefined;
  /** Each plugin's `executionDidStart`, at the plugin's index. */
  readonly executionStarts: (() => Promise<GraphQLRequestExecutionListener<object> | void>)[] = [];
  /** Undefined until the operation is executed. */
  result: Promise<ExecutionResult> | undefined = undefined;
  recorded = false;
  /** The reply may hold a guarded value. */
  isPrivate = false;

  constructor(
    readonly reservation: Reservation,
    readonly recording: Recording | undefined,
  ) {}
}

/** Plugins see this as `request.http`. */
export class ApolloRequest implements HTTPGraphQLRequest {
  readonly method: string;
  readonly headers = new HeaderMap();
  readonly search: string;
  readonly body: unknown;
  readonly #requestState: ApolloRequestState;

  constructor({ method, headers, search, body }: HttpRequest, requestState: ApolloRequestState) {
    this.method = method;
    this.search = search;
    this.body = body;
    this.#requestState = requestState;
    for (const [name, value] of Object.entries(headers)) {
      // An adapter may give a number, as serverless-http does for content-length.
      if (value !== undefined)
        this.headers.set(name, Array.isArray(value) ? value.join(", ") : String(value));
    }
  }

  static requestStateOf(http: HTTPGraphQLRequest | undefined): ApolloRequestState {
    return (http as ApolloRequest).#requestState;
  }
}

const key = Symbol("request");

interface RequestContext {
  readonly metrics: object & { [key]?: ApolloRequest };
}

/**
 * Stores the request on `metrics`, the one object that Apollo passes to every hook and to the
 * executor. A WeakMap would keep each request's garbage alive for longer.
 */
export function attachRequestState({ metrics }: RequestContext, http: HTTPGraphQLRequest): void {
  metrics[key] = http as ApolloRequest;
}

export function requestStateOf({ metrics }: RequestContext): ApolloRequestState {
  return ApolloRequest.requestStateOf(metrics[key]);
}
