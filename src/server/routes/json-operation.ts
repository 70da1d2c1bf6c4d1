import type { ExecutionResult, FormattedExecutionResult, GraphQLError } from "graphql";
import { cacheHeader, isShareable, toPrivate } from "../caching/cache-header";
import { CacheObserver } from "../caching/cache-observer";
import { GuardedFields } from "../caching/guarded-fields";
import type { GraphQLRequest } from "../documents";
import { badRequest } from "../errors/errors";
import type { Outcome } from "../limits/results";
import { findPersistedQuery } from "../persisted-queries";
import { ServedOperation } from "../served-operation";
import type { ServerState } from "../server-state";
import { jsonPieces } from "./json-pieces";
import { chooseMediaType, notAcceptable } from "./media-types";
import { assertPreflighted } from "./read-request";
import {
  applyHttpExtensions,
  type Head,
  type HttpRequest,
  jsonType,
  type Reply,
  serializeResult,
} from "./request-reply";

/** As Apollo Server words it. */
const noQuery =
  "GraphQL operations must contain a non-empty `query` or a `persistedQuery` extension.";

/** An operation that an HTTP request asks for, and that one JSON reply answers. */
export class JsonOperation extends ServedOperation {
  private observer: CacheObserver | undefined = undefined;
  readonly mediaType: string;

  constructor(
    state: ServerState,
    readonly http: HttpRequest,
  ) {
    super(state, http.client, http.reservation, state.startRecord?.("http", http.headers));
    this.mediaType = chooseMediaType(http.headers.accept);
  }

  /** With `apollo`, that calls the steps and `reply`. */
  respond(apollo?: { drive(operation: JsonOperation): Promise<Reply> }): Reply | Promise<Reply> {
    try {
      const outcome = apollo?.drive(this) ?? this.limitTime(() => this.run(this.readRequest()));
      if (!(outcome instanceof Promise)) return this.finish(outcome);
      this.watchClient();
      return outcome.then(
        (done) => ("status" in done ? done : this.finish(done)),
        (error) => this.fail(error),
      );
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Throws if the request is malformed, or may be forged. */
  readRequest(): GraphQLRequest {
    const { method, headers, params } = this.http;
    assertPreflighted(method, headers);
    if (params instanceof Error) throw params;
    // A plugin may answer in a type of its own.
    if (this.mediaType || this.state.plugins.length > 0) return params;
    throw notAcceptable();
  }

  /** Why a valid operation may not run on this request, if so. */
  refusal(): GraphQLError | undefined {
    const type = this.checked!.operation!.operation;
    if (type !== "query" && this.http.method === "GET")
      return badRequest(`Send a ${type} by POST.`, 405, "POST");
    if (type !== "subscription") return undefined;
    // Running it as a query would skip its `subscribe` function, and the guards in it.
    return badRequest(
      "A subscription cannot be answered with one JSON reply. Send its text with the header " +
        "accept: text/event-stream or multipart/mixed;subscriptionSpec=1.0, or over WebSocket. " +
        "HTTP callbacks need the subgraph's subscriptionCallback option.",
    );
  }

  /** Whether the reply may hold a guarded value. */
  isPrivate(): boolean {
    const { checked, state } = this;
    if (!checked || checked.errors) return false;
    const guarded = GuardedFields.of(state.subgraph.schema);
    return guarded.isSelectedBy(checked.document, checked.operation, this.request!.variables);
  }

  /** Ends the operation, unless JSON cannot hold the result. */
  reply({ status, headers }: Head, result: FormattedExecutionResult): Reply {
    const body = jsonPieces(result) ?? serializeResult(result);
    const cacheControl = headers["cache-control"];
    if (cacheControl && isShareable(cacheControl) && this.isPrivate())
      headers["cache-control"] = toPrivate(cacheControl);
    headers["content-type"] ||= this.mediaType || jsonType;
    this.recording?.add(result);
    this.end();
    return { status, headers, body };
  }

  private run(request: GraphQLRequest): Outcome {
    const context = this.createContext();
    if (request.extensions?.persistedQuery) return this.runPersisted(request, context);
    if (context instanceof Promise) return context.then(() => this.runText(request));
    return this.runText(request);
  }

  private async runPersisted(request: GraphQLRequest, context: object): Promise<ExecutionResult> {
    await context;
    const { persistedQueries, logger } = this.state;
    const { query, save } = await findPersistedQuery(persistedQueries, request);
    const outcome = this.runText({ ...request, query });
    if (!this.checked!.errors)
      save?.().catch((error) => logger.warn(`A persisted query could not be saved: ${error}`));
    return outcome;
  }

  private runText(request: GraphQLRequest): Outcome {
    if (!request.query) return { errors: [badRequest(noQuery)] };
    const refusal = this.check(request) ?? this.refusal();
    if (refusal) return { errors: [refusal].flat() };
    if (this.state.hasCacheHints) this.observer = new CacheObserver();
    return this.execute(this.args(undefined, this.observer));
  }

  private finish(result: ExecutionResult): Reply {
    try {
      const { observer } = this;
      const { data, errors } = result;
      const head: Head = { status: data === undefined ? 400 : 200, headers: {} };
      const { headers } = errors ? applyHttpExtensions(head, errors) : head;
      const given = headers["cache-control"];
      headers["cache-control"] = cacheHeader(observer?.policy(), !!errors, given);
      const formatted = this.format(result);
      formatted.extensions = observer?.tags.toExtensions(data);
      return this.reply(head, formatted);
    } catch (error) {
      return this.fail(error);
    }
  }

  private fail(error: unknown): Reply {
    const result = this.failure(error);
    if (result.data === null) return this.finish(result);
    const head = applyHttpExtensions({ status: 500, headers: {} }, result.errors!);
    return this.reply(head, this.format(result));
  }
}
