import type { GraphQLError } from "graphql";
import { isRecord } from "../../common/instances";
import { type GraphQLRequest, isGraphQLRequest } from "../check-request";
import { findOperation } from "../documents";
import { type HttpRequest, jsonType, type Reply, serializeResult } from "../routes/request-reply";
import { chooseMediaType, isJson } from "../routes/media-types";
import { requestError } from "../errors/errors";
import { isPossibleCsrf } from "../http/origins";
import { InFlight } from "../in-flight";
import { overloaded } from "../limits/load";
import type { ServerState } from "../server-state";
import { CallbackSubscriber, callbackProtocol, readCallbackTarget } from "./callback";
import { HttpSubscription } from "./http-subscription";
import { asStream, ResponseStream, streamHeaders, type StreamReply } from "./response-stream";
import { chooseStreamFormat, type StreamFormat } from "./stream-formats";

/** How long subscribers get to receive their last message at shutdown. */
const closeTimeoutMs = 1000;

const stopping = (): GraphQLError =>
  requestError(503, "SERVICE_UNAVAILABLE", "The server is stopping or reloading. Subscribe again.");

/** Serves the requests that ask for Server-Sent Events, a multipart response or callbacks. */
export class HttpTransports {
  private readonly subscriptions = new Set<HttpSubscription>();
  private readonly open = new InFlight();
  private isStopping = false;

  constructor(
    private readonly state: ServerState,
    /** Queries and mutations go here whatever their `accept` header, so that plugins see them. */
    private readonly respondWithJson: (request: HttpRequest) => Reply | Promise<Reply>,
  ) {}

  /** Undefined for a request that is to be answered with JSON as usual. */
  respond(request: HttpRequest): Promise<Reply | StreamReply> | undefined {
    const { headers, body } = request;
    if (isRecord(body) && isRecord(body.extensions) && body.extensions.subscription) {
      // Without the option, ApolloServerPluginSubscriptionCallback may be there to take it.
      const params = this.state.callbackOrigins && paramsOf(request);
      return params && this.subscribeByCallback(request, params, body.extensions.subscription);
    }
    const format = chooseStreamFormat(headers.accept);
    if (!format) return undefined;
    const acceptsJson = chooseMediaType(headers.accept) !== "";
    const params = paramsOf(request);
    // What is invalid is refused in JSON, if the client reads that.
    if (params && (this.isSubscription(params, request) ?? !acceptsJson)) {
      return this.stream(request, params, format);
    }
    if (acceptsJson) return undefined;
    const reply = this.respondWithJson({ ...request, headers: { ...headers, accept: jsonType } });
    return Promise.resolve(reply).then((ready) => asStream(ready, format));
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    for (const subscription of this.subscriptions) subscription.interrupt(stopping());
    await this.open.drain(closeTimeoutMs);
    for (const subscription of this.subscriptions) subscription.abandon();
  }

  /** Undefined if the request is invalid, but may have been meant as a subscription. */
  private isSubscription(
    { query, operationName }: GraphQLRequest,
    { reservation }: HttpRequest,
  ): boolean | undefined {
    const { documents, subgraph } = this.state;
    if (!subgraph.schema.getSubscriptionType() || !query.includes("subscription")) return false;
    const checked = documents.check(query, reservation);
    const operation = checked.errors ? undefined : findOperation(checked, operationName);
    return operation && operation.node.operation === "subscription";
  }

  private async stream(
    request: HttpRequest,
    params: GraphQLRequest,
    format: StreamFormat,
  ): Promise<Reply | StreamReply> {
    const { hasValidSecret, socketOrigins } = this.state;
    if (
      request.method === "GET" &&
      !hasValidSecret &&
      isPossibleCsrf(request.headers, socketOrigins)
    ) {
      const message =
        "A page of another origin may not subscribe by GET. Use POST, or list the origin in the " +
        "subgraph's socketOrigins or the gateway's origins.";
      throw requestError(403, "FORBIDDEN", message);
    }
    const subscription = this.admit(request);
    const results = await subscription.open(params, request.source);
    if ("status" in results) return asStream(results, format);
    return {
      headers: streamHeaders(format),
      pipe: (sink) => subscription.deliver(results, new ResponseStream(sink, format)),
    };
  }

  private async subscribeByCallback(
    request: HttpRequest,
    params: GraphQLRequest,
    extension: unknown,
  ): Promise<Reply> {
    const target = readCallbackTarget(extension, this.state.callbackOrigins!);
    const subscription = this.admit(request);
    const router = new CallbackSubscriber(target, this.state, (error) =>
      subscription.interrupt(error),
    );
    const results = await subscription
      .open(params, request.source, () => router.confirm())
      .catch((error: unknown) => {
        router.destroy();
        throw error;
      });
    if ("status" in results) {
      router.destroy();
      return results;
    }
    subscription.deliver(results, router);
    const headers = { "content-type": jsonType, "cache-control": "no-store", ...callbackProtocol };
    return { status: 200, headers, body: serializeResult({ data: null }) };
  }

  private admit(request: HttpRequest): HttpSubscription {
    if (this.isStopping) throw stopping();
    const reservation = request.reservation.transferToSubscription();
    if (!reservation) throw overloaded();
    const subscription: HttpSubscription = new HttpSubscription(
      this.state,
      reservation,
      request.headers,
      () => {
        if (this.subscriptions.delete(subscription)) this.open.leave();
      },
    );
    this.subscriptions.add(subscription);
    this.open.enter();
    return subscription;
  }
}

/** Undefined if the parameters are malformed. The JSON route then reports why. */
function paramsOf({ method, headers, search, body }: HttpRequest): GraphQLRequest | undefined {
  const isPost = method === "POST" && isJson(headers["content-type"]);
  const given = method === "GET" ? parseSearch(search) : isPost ? body : undefined;
  return isGraphQLRequest(given) ? given : undefined;
}

function parseSearch(search: string): object | undefined {
  const { query, operationName, variables } = Object.fromEntries(new URLSearchParams(search));
  try {
    return {
      query,
      operationName: operationName || undefined,
      variables: variables ? (JSON.parse(variables) as unknown) : undefined,
    };
  } catch {
    return undefined;
  }
}
