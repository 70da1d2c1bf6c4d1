import type { ExecutionResult, GraphQLError } from "graphql";
import { findOperation, operationNotFound } from "../documents";
import { toGraphQLError, withVariableCode } from "../errors/errors";
import { checkVariables, type Variables } from "../limits/variables";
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

interface OrdinaryBody {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Variables;
}

/** Whether a body is well formed and names no persisted query. */
export function isOrdinaryBody(body: unknown): body is OrdinaryBody {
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
    private readonly body: OrdinaryBody,
    private readonly mediaType: string,
  ) {
    this.recording = runtime.startRecord?.("http");
  }

  respond({ source }: EndpointRequest): Reply | Promise<Reply> {
    try {
      const context = createContext(this.runtime, source);
      const reply =
        context instanceof Promise
          ? context.then((made: object) => this.run(made))
          : this.run(context);
      return reply instanceof Promise ? reply.catch((error) => this.fail(error)) : reply;
    } catch (error) {
      return this.fail(error);
    }
  }

  private run(contextValue: object): Reply | Promise<Reply> {
    const { runtime, recording } = this;
    const { query, operationName, variables } = this.body;
    if (recording) recording.context = contextValue;
    const checked = runtime.documents.check(query);
    if (checked.errors) return this.finish({ errors: checked.errors });
    const operation = findOperation(checked, operationName);
    if (!operation) return this.finish({ errors: [operationNotFound(operationName)] });
    if (recording) recording.operation = operation.node;
    const refused =
      checkVariables(operation, variables, runtime.limits) ??
      (operation.node.operation === "subscription" ? subscriptionOverHttp() : undefined);
    if (refused) return this.finish({ errors: [refused] });

    const { document } = checked;
    const result = runtime.execute({
      document,
      operationName,
      variableValues: variables,
      contextValue,
    });
    if (!("then" in result)) return this.finish(result);
    // graphql-js may hand back a resolver's own kind of promise.
    return Promise.resolve(result).then((done) => this.finish(done));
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
