import type { DocumentNode, ExecutionResult, GraphQLError, OperationDefinitionNode } from "graphql";
import { cacheHeader, hasCacheHints, isShareable, toPrivate } from "../caching/cache-header";
import { CacheObserver } from "../caching/cache-observer";
import { GuardedFields } from "../caching/guarded-fields";
import { checkRequest, type GraphQLRequest } from "../check-request";
import { toGraphQLError, withVariableCode } from "../errors/errors";
import type { Ticket } from "../limits/load";
import { type Recording, within } from "../operation-record";
import { isRecord } from "../../common/option-checks";
import { createContext, runsOnGraphqlJs, type Runtime } from "../runtime";
import {
  applyHttpExtensions,
  type EndpointRequest,
  type Reply,
  serialize,
  subscriptionOverHttp,
} from "./exchange";
import { jsonPieces } from "./json-pieces";
import { chooseMediaType, isJson } from "./media-types";

/** Whether even ordinary requests take Apollo's pipeline. */
export function needsApollo(runtime: Runtime): boolean {
  return (
    runtime.plugins.length > 0 ||
    (hasCacheHints(runtime.subgraph.schema) && runsOnGraphqlJs(runtime))
  );
}

/** The media type of the reply, if the request is a plain POST that Apollo Server would accept. */
export function ordinaryMediaType({ method, headers, body }: EndpointRequest): string | undefined {
  const isOrdinary = method === "POST" && isJson(headers["content-type"]) && isOrdinaryBody(body);
  return (isOrdinary && chooseMediaType(headers.accept)) || undefined;
}

/** Whether a body is well formed and names no persisted query. */
export function isOrdinaryBody(body: unknown): body is GraphQLRequest {
  if (!isRecord(body)) return false;
  const { query, operationName, variables, extensions } = body;
  return (
    typeof query === "string" &&
    query !== "" &&
    (operationName == null || typeof operationName === "string") &&
    (variables == null || isRecord(variables)) &&
    (extensions == null || (isRecord(extensions) && !extensions.persistedQuery))
  );
}

/**
 * Answers an ordinary request as Apollo Server would, without its pipeline. It makes no promise
 * unless the context function or a resolver does.
 */
export class DirectExchange {
  private recording: Recording | undefined = undefined;
  private observer: CacheObserver | undefined = undefined;
  private executed: { document: DocumentNode; operation: OperationDefinitionNode } | undefined =
    undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly body: GraphQLRequest,
    private readonly mediaType: string,
  ) {}

  respond(request: EndpointRequest): Reply | Promise<Reply> {
    this.recording = this.runtime.startRecord?.("http", request.headers);
    return within(this.recording, () => this.start(request));
  }

  private start({ source, ticket }: EndpointRequest): Reply | Promise<Reply> {
    try {
      const context = createContext(this.runtime, source);
      const reply =
        context instanceof Promise
          ? context.then((made: object) => this.run(made, ticket))
          : this.run(context, ticket);
      return reply instanceof Promise ? reply.catch((error) => this.fail(error)) : reply;
    } catch (error) {
      return this.fail(error);
    }
  }

  private run(contextValue: object, ticket: Ticket): Reply | Promise<Reply> {
    const { runtime, recording, body } = this;
    if (recording) recording.context = contextValue;
    const checked = checkRequest(runtime, body, ticket, recording);
    if (checked.errors) return this.finish({ errors: checked.errors });
    if (checked.operation.operation === "subscription")
      return this.finish({ errors: [subscriptionOverHttp()] });

    const { document } = (this.executed = checked);
    if (hasCacheHints(runtime.subgraph.schema)) this.observer = new CacheObserver();
    const { observer } = this;
    const { operationName, variables: variableValues } = body;
    const args = { document, operationName, variableValues, contextValue, observer };
    const result = runtime.run(args, ticket);
    return "then" in result ? result.then((done) => this.finish(done)) : this.finish(result);
  }

  private finish({ data, errors }: ExecutionResult): Reply {
    const coded = errors?.map(withVariableCode);
    const reply = this.reply(data === undefined ? 400 : 200, data, coded);
    reply.headers["cache-control"] = this.cacheControl(!!errors, reply.headers["cache-control"]);
    return reply;
  }

  private cacheControl(hasErrors: boolean, given: string | undefined): string {
    const { observer, executed, runtime, body } = this;
    const header = observer
      ? cacheHeader(observer.policy(), hasErrors, given)
      : (given ?? "no-store");
    if (!executed || !isShareable(header)) return header;
    const guarded = GuardedFields.of(runtime.subgraph.schema);
    return guarded.isAskedFor(executed.document, executed.operation, body.variables)
      ? toPrivate(header)
      : header;
  }

  private fail(error: unknown): Reply {
    return this.reply(500, undefined, [toGraphQLError(error)]);
  }

  private reply(status: number, data: ExecutionResult["data"], errors?: GraphQLError[]): Reply {
    const result = {
      errors: errors?.map((error) => this.runtime.formatError(error)),
      data,
      extensions: this.observer?.tags.toExtensions(data),
    };
    const body = jsonPieces(result) ?? serialize(result);
    const reply = { status, headers: { "content-type": this.mediaType }, body };
    this.recording?.add(result);
    this.recording?.end();
    return errors ? applyHttpExtensions(reply, errors) : reply;
  }
}
