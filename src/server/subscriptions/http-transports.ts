import type { GraphQLError } from "graphql";
import type { GraphQLRequest } from "../documents";
import { type HttpRequest, jsonReply, jsonType, type Reply } from "../routes/request-reply";
import { chooseMediaType, isJson } from "../routes/media-types";
import { requestError, unavailable } from "../errors/errors";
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
  unavailable("The server is stopping or reloading. Subscribe again.");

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
    const { headers, method } = request;
    const format = chooseStreamFormat(headers.accept);
    if (!format && !request.params.extensions?.subscription) return undefined;
    const params = streamParamsOf(request);
    if (method === "POST" && params?.extensions?.subscription) {
      // Without the option, ApolloServerPluginSubscriptionCallback may be there to take it.
      return this.state.callbackOrigins && this.subscribeByCallback(request, params);
    }
    if (!format) return undefined;
    const acceptsJson = chooseMediaType(headers.accept) !== "";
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
  private isSubscription(params: GraphQLRequest, http: HttpRequest): boolean | undefined {
    const { documents, subgraph } = this.state;
    if (!params.query.includes("subscription") || !subgraph.schema.getSubscriptionType())
      return false;
    const { operation } = documents.check(params, http.reservation);
    return operation && operation.operation === "subscription";
  }

  private async stream(
    request: HttpRequest,
    params: GraphQLRequest,
    format: StreamFormat,
  ): Promise<Reply | StreamReply> {
    const { hasValidSecret, socketOrigins } = this.state;
    const { method, headers } = request;
    if (method === "GET" && !hasValidSecret && isPossibleCsrf(headers, socketOrigins)) {
      const message =
        "A page of another origin may not subscribe by GET. Use POST, or list the origin in the " +
        "subgraph's socketOrigins or the gateway's origins.";
      throw requestError(403, "FORBIDDEN", message);
    }
    const subscription = this.admit(request);
    const results = await subscription.open(params);
    if ("status" in results) return asStream(results, format);
    return {
      headers: streamHeaders(format),
      pipe: (sink) => subscription.deliver(results, new ResponseStream(sink, format)),
    };
  }

  private async subscribeByCallback(request: HttpRequest, params: GraphQLRequest): Promise<Reply> {
    const target = readCallbackTarget(params.extensions!.subscription, this.state.callbackOrigins!);
    const subscription = this.admit(request);
    const router = new CallbackSubscriber(target, this.state, (error) =>
      subscription.interrupt(error),
    );
    const results = await subscription.open(params, () => router.confirm());
    if ("status" in results) {
      // Hive Router takes any 2xx as subscribed, and does not read the body.
      if (results.status < 300) void router.refuse(results.errors);
      else router.destroy();
      return results;
    }
    subscription.deliver(results, router);
    return jsonReply(200, { data: null }, { "cache-control": "no-store", ...callbackProtocol });
  }

  private admit(request: HttpRequest): HttpSubscription {
    if (this.isStopping) throw stopping();
    const reservation = request.reservation.transferToSubscription();
    if (!reservation) throw overloaded();
    const recording = this.state.startRecord?.("http", request.headers);
    const subscription = new HttpSubscription(this.state, request.client, reservation, recording);
    subscription.onEnd = () => {
      if (this.subscriptions.delete(subscription)) this.open.leave();
    };
    this.subscriptions.add(subscription);
    this.open.enter();
    return subscription;
  }
}

/** Undefined for an upload, a hash alone or what is malformed, which all get a JSON reply. */
function streamParamsOf({ method, headers, params }: HttpRequest): GraphQLRequest | undefined {
  if (params instanceof Error || !params.query) return undefined;
  return method === "GET" || isJson(headers["content-type"]) ? params : undefined;
}
