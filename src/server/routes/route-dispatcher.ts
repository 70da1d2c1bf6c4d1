import type { ServerState } from "../server-state";
import { HttpTransports } from "../subscriptions/http-transports";
import type { StreamReply } from "../subscriptions/response-stream";
import type { ApolloRoute } from "./apollo-route";
import { JsonOperation } from "./json-operation";
import { type HttpRequest, type Reply, traceHeader } from "./request-reply";

/** Answers an HTTP request by a subscription transport, or with JSON. */
export class RouteDispatcher {
  readonly transports: HttpTransports;
  private apollo: ApolloRoute | undefined;
  private starting: Promise<ApolloRoute> | undefined;

  constructor(private readonly state: ServerState) {
    this.transports = new HttpTransports(state, (request) => this.respondWithJson(request));
  }

  /** Apollo Server is loaded only for plugins, or for the first request that asks for a trace. */
  startApollo(): Promise<ApolloRoute> {
    return (this.starting ??= import("./apollo-route").then(
      async ({ ApolloRoute }) => (this.apollo = await new ApolloRoute(this.state).start()),
    ));
  }

  respond(request: HttpRequest): Reply | Promise<Reply | StreamReply> {
    return this.transports.respond(request) ?? this.respondWithJson(request);
  }

  async stop(): Promise<void> {
    await (await this.starting)?.server.stop();
  }

  private respondWithJson(request: HttpRequest): Reply | Promise<Reply> {
    const { state, apollo } = this;
    const needsApollo = state.plugins.length > 0 || request.headers[traceHeader];
    if (needsApollo && !apollo) return this.startApollo().then(() => this.respondWithJson(request));
    const operation = new JsonOperation(state, request);
    const driver = needsApollo ? apollo : undefined;
    // The pipeline is in the caller's async context already, so only a span needs entering.
    return state.startRecord
      ? operation.enter(() => operation.respond(driver))
      : operation.respond(driver);
  }
}
