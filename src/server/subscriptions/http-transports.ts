import type { GraphQLError } from "graphql";
import { isRecord } from "../../common/option-checks";
import type { GraphQLRequest } from "../check-request";
import { findOperation } from "../documents";
import { type EndpointRequest, jsonType, type Reply, serialize } from "../endpoint/exchange";
import { chooseMediaType, isJson } from "../endpoint/media-types";
import { refusal } from "../errors/errors";
import { isForgeable } from "../http/origins";
import { InFlight } from "../in-flight";
import { overloaded } from "../limits/load";
import type { Runtime } from "../runtime";
import { CallbackSubscriber, callbackProtocol, readCallbackTarget } from "./callback";
import { HttpSubscription } from "./http-subscription";
import { asStream, ResponseStream, streamHeaders, type StreamReply } from "./response-stream";
import { chooseStreamFormat, type StreamFormat } from "./stream-formats";

/** How long subscribers get to take our goodbye. */
const closeTimeoutMs = 1000;

const stopping = (): GraphQLError =>
  refusal(503, "SERVICE_UNAVAILABLE", "The server is stopping or reloading. Subscribe again.");

/** Serves the requests that ask for Server-Sent Events, a multipart response or callbacks. */
export class HttpTransports {
  private readonly subscriptions = new Set<HttpSubscription>();
  private readonly open = new InFlight();
  private isStopping = false;

  constructor(
    private readonly runtime: Runtime,
    /** Queries and mutations go here whatever they accept, so that no plugin is passed by. */
    private readonly respondWithJson: (request: EndpointRequest) => Reply | Promise<Reply>,
  ) {}

  /** Undefined for a request that is to be answered with JSON as usual. */
  respond(request: EndpointRequest): Promise<Reply | StreamReply> | undefined {
    const { headers, body } = request;
    if (isRecord(body) && isRecord(body.extensions) && body.extensions.subscription) {
      // Without the option, ApolloServerPluginSubscriptionCallback may be there to take it.
      const params = this.runtime.callbackOrigins && paramsOf(request);
      return params && this.callBack(request, params, body.extensions.subscription);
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

  /** Undefined if it may be meant as one, but is invalid. */
  private isSubscription(
    { query, operationName }: GraphQLRequest,
    { ticket }: EndpointRequest,
  ): boolean | undefined {
    const { documents, subgraph } = this.runtime;
    if (!subgraph.schema.getSubscriptionType() || !query.includes("subscription")) return false;
    const checked = documents.check(query, ticket);
    const operation = checked.errors ? undefined : findOperation(checked, operationName);
    return operation && operation.node.operation === "subscription";
  }

  private async stream(
    request: EndpointRequest,
    params: GraphQLRequest,
    format: StreamFormat,
  ): Promise<Reply | StreamReply> {
    const { knowsSecret, socketOrigins } = this.runtime;
    if (request.method === "GET" && !knowsSecret && isForgeable(request.headers, socketOrigins)) {
      const message =
        "A page of another origin may not subscribe by GET. Use POST, or list the origin in the " +
        "subgraph's socketOrigins or the gateway's origins.";
      throw refusal(403, "FORBIDDEN", message);
    }
    const subscription = this.admit(request);
    const results = await subscription.open(params, request.source);
    if ("status" in results) return asStream(results, format);
    return {
      headers: streamHeaders(format),
      pipe: (sink) => subscription.deliver(results, new ResponseStream(sink, format)),
    };
  }

  private async callBack(
    request: EndpointRequest,
    params: GraphQLRequest,
    extension: unknown,
  ): Promise<Reply> {
    const target = readCallbackTarget(extension, this.runtime.callbackOrigins!);
    const subscription = this.admit(request);
    const router = new CallbackSubscriber(target, this.runtime, (error) =>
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
    return { status: 200, headers, body: serialize({ data: null }) };
  }

  private admit(request: EndpointRequest): HttpSubscription {
    if (this.isStopping) throw stopping();
    const ticket = request.ticket.handOver();
    if (!ticket) throw overloaded();
    const subscription: HttpSubscription = new HttpSubscription(
      this.runtime,
      ticket,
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

/** Undefined if they are malformed, which the JSON route then explains. */
function paramsOf({ method, headers, search, body }: EndpointRequest): GraphQLRequest | undefined {
  const isPost = method === "POST" && isJson(headers["content-type"]);
  const given = method === "GET" ? parseSearch(search) : isPost ? body : undefined;
  if (!isRecord(given)) return undefined;
  const { query, operationName, variables } = given;
  const isWellFormed =
    typeof query === "string" &&
    (operationName == null || typeof operationName === "string") &&
    (variables == null || isRecord(variables));
  return isWellFormed ? { query, operationName, variables } : undefined;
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
