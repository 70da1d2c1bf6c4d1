import type { ExecutionResult, GraphQLError } from "graphql";
import { checkRequest, type GraphQLRequest } from "../check-request";
import { toGraphQLError, withVariableCode } from "../errors/errors";
import type { Ticket } from "../limits/load";
import type { Recording } from "../operation-record";
import { isRecord } from "../../common/option-checks";
import { createContext, type Runtime } from "../runtime";
import {
  applyHttpExtensions,
  type EndpointRequest,
  type Reply,
  serialize,
  subscriptionOverHttp,
} from "./exchange";
import { jsonPieces } from "./json-pieces";

/** Whether even ordinary requests take Apollo's pipeline. */
export function needsApollo(runtime: Runtime): boolean {
  return runtime.plugins.length > 0 || runtime.subgraph.schema.getDirective("cacheControl") != null;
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
  private readonly recording: Recording | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly body: GraphQLRequest,
    private readonly mediaType: string,
  ) {
    this.recording = runtime.startRecord?.("http");
  }

  respond({ source, ticket }: EndpointRequest): Reply | Promise<Reply> {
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
    const { errors, document, operation } = checkRequest(runtime, body, ticket, recording);
    if (errors) return this.finish({ errors });
    if (operation.operation === "subscription")
      return this.finish({ errors: [subscriptionOverHttp()] });

    const { operationName, variables: variableValues } = body;
    const result = runtime.run({ document, operationName, variableValues, contextValue }, ticket);
    return "then" in result ? result.then((done) => this.finish(done)) : this.finish(result);
  }

  private finish({ data, errors }: ExecutionResult): Reply {
    const coded = errors?.map(withVariableCode);
    const reply = this.reply(data === undefined ? 400 : 200, data, coded);
    reply.headers["cache-control"] ??= "no-store";
    return reply;
  }

  private fail(error: unknown): Reply {
    return this.reply(500, undefined, [toGraphQLError(error)]);
  }

  private reply(status: number, data: ExecutionResult["data"], errors?: GraphQLError[]): Reply {
    const result = { errors: errors?.map((error) => this.runtime.formatError(error)), data };
    const body = jsonPieces(result) ?? serialize(result);
    const reply = { status, headers: { "content-type": this.mediaType }, body };
    this.recording?.add(result);
    this.recording?.end();
    return errors ? applyHttpExtensions(reply, errors) : reply;
  }
}
