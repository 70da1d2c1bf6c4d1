import type { IncomingHttpHeaders } from "node:http";
import { unescape } from "node:querystring";
import type { GraphQLError } from "graphql";
import type { GraphQLRequest } from "../check-request";
import { requestError } from "../errors/errors";
import { overloaded, type Reservation } from "../limits/load";
import type { ServerState } from "../server-state";
import { HttpTransports } from "../subscriptions/http-transports";
import type { StreamReply } from "../subscriptions/response-stream";
import type { ApolloRoute } from "./apollo-route";
import { DirectExecution, needsApollo, plainPostMediaType } from "./direct-route";
import type { HttpRequest, Reply } from "./request-reply";

/**
 * Sends each HTTP request down one of three routes: direct execution, Apollo Server, or a
 * subscription transport. It is independent of the HTTP server.
 */
export class RouteDispatcher {
  readonly transports: HttpTransports;
  private apollo: Promise<ApolloRoute> | undefined;
  private readonly alwaysApollo: boolean;

  private constructor(private readonly state: ServerState) {
    this.transports = new HttpTransports(state, (request) => this.respondWithJson(request));
    this.alwaysApollo = needsApollo(state);
  }

  static async start(state: ServerState): Promise<RouteDispatcher> {
    const dispatcher = new RouteDispatcher(state);
    if (dispatcher.alwaysApollo) await dispatcher.startApollo();
    return dispatcher;
  }

  /**
   * Checks the secret and reserves capacity, or returns an error. Call it before reading the body.
   */
  admit(headers: IncomingHttpHeaders): Reservation | GraphQLError {
    const { hasValidSecret, limits, load } = this.state;
    if (hasValidSecret && !hasValidSecret(headers)) {
      const message = "This subgraph answers only its gateway. The secret is missing or wrong.";
      return requestError(401, "UNAUTHENTICATED", message);
    }
    const declared = Number(headers["content-length"]);
    // A body that is too large is refused unread, and would not fit later either.
    return load.admitRequest(headers, declared <= limits.bodyBytes ? declared : 0) ?? overloaded();
  }

  respond(request: HttpRequest): Reply | Promise<Reply | StreamReply> {
    const { method, search, reservation } = request;
    // A GET has its variables in the URL, and they take as much memory as in a body.
    if (method === "GET" && !reservation.reserveParsedBody(Buffer.from(unescape(search))))
      throw overloaded();
    return this.transports.respond(request) ?? this.respondWithJson(request);
  }

  private respondWithJson(request: HttpRequest): Reply | Promise<Reply> {
    const isDirect =
      !this.alwaysApollo && request.headers["apollo-federation-include-trace"] === undefined;
    const mediaType = isDirect && plainPostMediaType(request);
    if (mediaType) {
      const body = request.body as GraphQLRequest;
      return new DirectExecution(this.state, body, mediaType).respond(request);
    }
    return this.startApollo().then((apollo) => apollo.respond(request));
  }

  async stop(): Promise<void> {
    await (await this.apollo)?.stop();
  }

  /** Apollo Server is loaded on first use, which never comes if all requests are plain POSTs. */
  private startApollo(): Promise<ApolloRoute> {
    return (this.apollo ??= import("./apollo-route").then(({ ApolloRoute }) =>
      ApolloRoute.start(this.state),
    ));
  }
}
