import type { IncomingHttpHeaders } from "node:http";
import { unescape } from "node:querystring";
import type { GraphQLError } from "graphql";
import type { GraphQLRequest } from "../check-request";
import { refusal } from "../errors/errors";
import { overloaded, type Ticket } from "../limits/load";
import type { Runtime } from "../runtime";
import { HttpTransports } from "../subscriptions/http-transports";
import type { StreamReply } from "../subscriptions/response-stream";
import type { ApolloRoute } from "./apollo-route";
import { DirectExchange, needsApollo, ordinaryMediaType } from "./direct-route";
import type { EndpointRequest, Reply } from "./exchange";

/** GraphQL over HTTP for one subgraph, knowing nothing of sockets or of any server. */
export class Endpoint {
  readonly transports: HttpTransports;
  private apollo: Promise<ApolloRoute> | undefined;
  private readonly alwaysApollo: boolean;

  private constructor(private readonly runtime: Runtime) {
    this.transports = new HttpTransports(runtime, (request) => this.respondWithJson(request));
    this.alwaysApollo = needsApollo(runtime);
  }

  static async start(runtime: Runtime): Promise<Endpoint> {
    const endpoint = new Endpoint(runtime);
    if (endpoint.alwaysApollo) await endpoint.startApollo();
    return endpoint;
  }

  /** Checks the secret and the load, or refuses. A host asks before it reads the body. */
  admit(headers: IncomingHttpHeaders): Ticket | GraphQLError {
    const { knowsSecret, limits, load } = this.runtime;
    if (knowsSecret && !knowsSecret(headers)) {
      const message = "This subgraph answers only its gateway. The secret is missing or wrong.";
      return refusal(401, "UNAUTHENTICATED", message);
    }
    const declared = Number(headers["content-length"]);
    // A body that is too large is refused unread, and would not fit later either.
    return load.admitRequest(headers, declared <= limits.bodyBytes ? declared : 0) ?? overloaded();
  }

  respond(request: EndpointRequest): Reply | Promise<Reply | StreamReply> {
    const { method, search, ticket } = request;
    // A GET has its variables in the URL, and they take as much memory as in a body.
    if (method === "GET" && !ticket.holdBody(Buffer.from(unescape(search)))) throw overloaded();
    return this.transports.respond(request) ?? this.respondWithJson(request);
  }

  private respondWithJson(request: EndpointRequest): Reply | Promise<Reply> {
    const isDirect =
      !this.alwaysApollo && request.headers["apollo-federation-include-trace"] === undefined;
    const mediaType = isDirect && ordinaryMediaType(request);
    if (mediaType) {
      const body = request.body as GraphQLRequest;
      return new DirectExchange(this.runtime, body, mediaType).respond(request);
    }
    return this.startApollo().then((apollo) => apollo.respond(request));
  }

  async stop(): Promise<void> {
    await (await this.apollo)?.stop();
  }

  /** A subgraph that gets only ordinary requests never pays for loading Apollo Server. */
  private startApollo(): Promise<ApolloRoute> {
    return (this.apollo ??= import("./apollo-route").then(({ ApolloRoute }) =>
      ApolloRoute.start(this.runtime),
    ));
  }
}
