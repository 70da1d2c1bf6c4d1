import type { ApolloServerOptionsWithGateway, GraphQLRequestContext } from "@apollo/server";
import {
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
  isObjectType,
} from "graphql";
import { copySchema } from "../../execution";
import { GuardedFields } from "../caching/guarded-fields";
import { createRunner, type Runner, type Runtime } from "../runtime";
import { exchangeOf } from "./apollo-exchange";
import { subscriptionOverHttp } from "./exchange";

type Gateway = ApolloServerOptionsWithGateway<object>["gateway"];

/** What Apollo gives both to plugins and to an executor. */
interface Resolved extends Pick<GraphQLRequestContext<object>, "metrics" | "overallCachePolicy"> {
  readonly document: DocumentNode;
  readonly operation?: OperationDefinitionNode;
  readonly request: Pick<GraphQLRequestContext<object>["request"], "operationName" | "variables">;
}

/**
 * Runs operations for Apollo Server, through its `gateway` option. Apollo wraps every resolver of
 * its schema, for good, once a plugin watches fields. So it gets a copy, and only the requests that
 * are being watched run on that.
 */
export class ApolloExecutor implements Gateway {
  private readonly copy: GraphQLSchema;
  private readonly guarded: GuardedFields;
  private runOnCopy: Runner | undefined;
  private changedByPlugin = false;

  constructor(private readonly runtime: Runtime) {
    this.guarded = GuardedFields.of(runtime.subgraph.schema);
    this.copy = copySchema(runtime.subgraph.schema);
  }

  /** A plugin that replaced resolvers as the server started must not be bypassed. */
  noticeChanges(): void {
    const original = resolversOf(this.runtime.subgraph.schema);
    this.changedByPlugin = resolversOf(this.copy).some((resolve, i) => resolve !== original[i]);
  }

  onSchemaLoadOrUpdate(listener: Parameters<Gateway["onSchemaLoadOrUpdate"]>[0]): () => void {
    listener({ apiSchema: this.copy, coreSupergraphSdl: this.runtime.subgraph.sdl });
    return () => {};
  }

  async load(): ReturnType<Gateway["load"]> {
    return { executor: (resolved) => this.execute(resolved, resolved.context) };
  }

  /** Asked again for the same request, it gives the same result. */
  execute(resolved: Resolved, context: object): Promise<ExecutionResult> {
    return (exchangeOf(resolved).result ??= this.run(resolved, context));
  }

  async stop(): Promise<void> {}

  private async run(resolved: Resolved, context: object): Promise<ExecutionResult> {
    const { document, operation, request, overallCachePolicy } = resolved;
    if (operation?.operation === "subscription") throw subscriptionOverHttp();
    const run =
      this.changedByPlugin || isWatched(context)
        ? (this.runOnCopy ??= createRunner(this.runtime, this.copy))
        : this.runtime.run;
    const { operationName, variables: variableValues } = request;
    const exchange = exchangeOf(resolved);
    const { observer, ticket } = exchange;
    const args = { document, operationName, variableValues, contextValue: context, observer };
    const result = await run(args, ticket);
    if (exchange.hints) overallCachePolicy.restrict(exchange.hints.policy());
    // Only now: Apollo works out no hints for a request whose policy is restricted at its start.
    exchange.isPrivate =
      !!operation && this.guarded.isAskedFor(document, operation, variableValues);
    if (exchange.isPrivate) overallCachePolicy.restrict({ scope: "PRIVATE" });
    const extensions = observer.tags.toExtensions(result.data);
    return extensions ? { ...result, extensions } : result;
  }
}

/** Apollo hides the `willResolveField` hooks of a request on its context, under a symbol. */
function isWatched(context: object): boolean {
  return Object.getOwnPropertySymbols(context).some(
    (symbol) => !Object.prototype.propertyIsEnumerable.call(context, symbol),
  );
}

function resolversOf(schema: GraphQLSchema): unknown[] {
  return Object.keys(schema.getTypeMap())
    .sort()
    .map((name) => schema.getType(name))
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()).map(({ resolve }) => resolve));
}
