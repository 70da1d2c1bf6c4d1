import type { DocumentNode, ExecutionResult, GraphQLError, OperationDefinitionNode } from "graphql";
import { cacheHeader, hasCacheHints, isShareable, toPrivate } from "../caching/cache-header";
import { CacheObserver } from "../caching/cache-observer";
import { GuardedFields } from "../caching/guarded-fields";
import { checkRequest, type GraphQLRequest, isGraphQLRequest } from "../check-request";
import { toGraphQLError, withVariableCode } from "../errors/errors";
import type { Reservation } from "../limits/load";
import { type Recording, within } from "../operation-record";
import { isRecord } from "../../common/instances";
import { createContext, runsOnGraphqlJs, type ServerState } from "../server-state";
import {
  applyHttpExtensions,
  type HttpRequest,
  type Reply,
  serializeResult,
  subscriptionOverHttp,
} from "./request-reply";
import { jsonPieces } from "./json-pieces";
import { chooseMediaType, isJson } from "./media-types";

/** Whether even plain POST requests must go through Apollo's pipeline. */
export function needsApollo(state: ServerState): boolean {
  return (
    state.plugins.length > 0 || (hasCacheHints(state.subgraph.schema) && runsOnGraphqlJs(state))
  );
}

/** The media type of the reply, if the request is a plain POST that Apollo Server would accept. */
export function plainPostMediaType({ method, headers, body }: HttpRequest): string | undefined {
  const isPlainPost = method === "POST" && isJson(headers["content-type"]) && isPlainBody(body);
  return (isPlainPost && chooseMediaType(headers.accept)) || undefined;
}

/** Whether a body is well formed and names no persisted query. */
function isPlainBody(body: unknown): boolean {
  if (!isGraphQLRequest(body) || body.query === "") return false;
  const { extensions } = body;
  return extensions == null || (isRecord(extensions) && !extensions.persistedQuery);
}

/**
 * Answers one plain POST request as Apollo Server would, but without its pipeline. It stays
 * synchronous unless the context function or a resolver returns a promise.
 */
export class DirectExecution {
  private recording: Recording | undefined = undefined;
  private observer: CacheObserver | undefined = undefined;
  private executed: { document: DocumentNode; operation: OperationDefinitionNode } | undefined =
    undefined;

  constructor(
    private readonly state: ServerState,
    private readonly body: GraphQLRequest,
    private readonly mediaType: string,
  ) {}

  respond(request: HttpRequest): Reply | Promise<Reply> {
    this.recording = this.state.startRecord?.("http", request.headers);
    return within(this.recording, () => this.start(request));
  }

  private start({ source, reservation }: HttpRequest): Reply | Promise<Reply> {
    try {
      const context = createContext(this.state, source);
      const result =
        context instanceof Promise
          ? context.then((created: object) => this.run(created, reservation))
          : this.run(context, reservation);
      if (!("then" in result)) return this.finish(result);
      return result.then(
        (done) => this.finish(done),
        (error) => this.fail(error),
      );
    } catch (error) {
      return this.fail(error);
    }
  }

  private run(
    contextValue: object,
    reservation: Reservation,
  ): ExecutionResult | Promise<ExecutionResult> {
    const { state, recording, body } = this;
    if (recording) recording.context = contextValue;
    const checked = checkRequest(state, body, reservation, recording);
    if (checked.errors) return { errors: checked.errors };
    if (checked.operation.operation === "subscription") return { errors: [subscriptionOverHttp()] };

    const { document } = (this.executed = checked);
    if (hasCacheHints(state.subgraph.schema)) this.observer = new CacheObserver();
    const { observer } = this;
    const { operationName, variables: variableValues } = body;
    const args = { document, operationName, variableValues, contextValue, observer };
    return state.run(args, reservation);
  }

  private finish({ data, errors }: ExecutionResult): Reply {
    try {
      const coded = errors?.map(withVariableCode);
      const reply = this.reply(data === undefined ? 400 : 200, data, coded);
      reply.headers["cache-control"] = this.cacheControl(!!errors, reply.headers["cache-control"]);
      return reply;
    } catch (error) {
      return this.fail(error);
    }
  }

  private cacheControl(hasErrors: boolean, given: string | undefined): string {
    const { observer, executed, state, body } = this;
    const header = observer
      ? cacheHeader(observer.policy(), hasErrors, given)
      : (given ?? "no-store");
    if (!executed || !isShareable(header)) return header;
    const guarded = GuardedFields.of(state.subgraph.schema);
    return guarded.isSelectedBy(executed.document, executed.operation, body.variables)
      ? toPrivate(header)
      : header;
  }

  private fail(error: unknown): Reply {
    return this.reply(500, undefined, [toGraphQLError(error)]);
  }

  private reply(status: number, data: ExecutionResult["data"], errors?: GraphQLError[]): Reply {
    const result = {
      errors: errors?.map((error) => this.state.formatError(error)),
      data,
      extensions: this.observer?.tags.toExtensions(data),
    };
    const body = jsonPieces(result) ?? serializeResult(result);
    const reply = { status, headers: { "content-type": this.mediaType }, body };
    this.recording?.add(result);
    this.recording?.end();
    return errors ? applyHttpExtensions(reply, errors) : reply;
  }
}
