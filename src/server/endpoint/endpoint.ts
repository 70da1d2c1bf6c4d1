import type { IncomingHttpHeaders } from "node:http";
import { refusal } from "../errors/errors";
import type { Runtime } from "../runtime";
import type { ApolloRoute } from "./apollo-route";
import { DirectExchange, isOrdinaryBody } from "./direct-route";
import { type EndpointRequest, errorReply, type Reply } from "./exchange";
import { chooseMediaType, isJson } from "./media-types";

/** GraphQL over HTTP for one subgraph, knowing nothing of sockets or of any server. */
export class Endpoint {
  private apollo: Promise<ApolloRoute> | undefined;
  private readonly alwaysApollo: boolean;

  private constructor(private readonly runtime: Runtime) {
    const hasCacheHints = runtime.subgraph.schema.getDirective("cacheControl") != null;
    this.alwaysApollo = hasCacheHints || runtime.plugins.length > 0;
  }

  static async start(runtime: Runtime): Promise<Endpoint> {
    const endpoint = new Endpoint(runtime);
    if (endpoint.alwaysApollo) await endpoint.startApollo();
    return endpoint;
  }

  /** The refusal for a caller without the secret. A host asks before it reads the body. */
  refuseStranger(headers: IncomingHttpHeaders): Reply | undefined {
    const { knowsSecret, formatError } = this.runtime;
    if (!knowsSecret || knowsSecret(headers)) return undefined;
    const message = "This subgraph answers only its gateway. The secret is missing or wrong.";
    return errorReply(refusal(401, "UNAUTHENTICATED", message), formatError);
  }

  /** Answers a request that `refuseStranger` let through. */
  respond(request: EndpointRequest): Reply | Promise<Reply> {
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
