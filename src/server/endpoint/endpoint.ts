import type { IncomingHttpHeaders } from "node:http";
import type { GraphQLError } from "graphql";
import { refusal } from "../errors/errors";
import { overloaded, type Ticket } from "../limits/load";
import type { Runtime } from "../runtime";
import { HttpTransports } from "../subscriptions/http-transports";
import type { StreamReply } from "../subscriptions/response-stream";
import type { ApolloRoute } from "./apollo-route";
import { DirectExchange, isOrdinaryBody, needsApollo } from "./direct-route";
import type { EndpointRequest, Reply } from "./exchange";
import { chooseMediaType, isJson } from "./media-types";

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
    return load.admitRequest(declared <= limits.bodyBytes ? declared : 0) ?? overloaded();
  }

  respond(request: EndpointRequest): Reply | Promise<Reply | StreamReply> {
    return this.transports.respond(request) ?? this.respondWithJson(request);
  }

  private respondWithJson(request: EndpointRequest): Reply | Promise<Reply> {
    const { method, headers, body } = request;
    if (
      !this.alwaysApollo &&
      method === "POST" &&
      headers["apollo-federation-include-trace"] === undefined &&
      isJson(headers["content-type"]) &&
      isOrdinaryBody(body)
    ) {
      const mediaType = chooseMediaType(headers.accept);
      if (mediaType) return new DirectExchange(this.runtime, body, mediaType).respond(request);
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
