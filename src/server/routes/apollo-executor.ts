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
import { createRunner, type Runner, type ServerState } from "../server-state";
import { requestStateOf } from "./apollo-request";
import { subscriptionOverHttp } from "./request-reply";

type Gateway = ApolloServerOptionsWithGateway<object>["gateway"];

/** What Apollo gives both to plugins and to an executor. */
interface Resolved extends Pick<GraphQLRequestContext<object>, "metrics" | "overallCachePolicy"> {
  readonly document: DocumentNode;
  readonly operation?: OperationDefinitionNode;
  readonly request: Pick<GraphQLRequestContext<object>["request"], "operationName" | "variables">;
}

/**
 * Runs operations for Apollo Server, through its `gateway` option. Once a plugin uses
 * `willResolveField`, Apollo permanently wraps every resolver of its schema. So Apollo gets a copy
 * of the schema, and only requests with such a hook run on the copy.
 */
export class ApolloExecutor implements Gateway {
  private readonly copy: GraphQLSchema;
  private readonly guarded: GuardedFields;
  private runOnCopy: Runner | undefined;
  private changedByPlugin = false;

  constructor(private readonly state: ServerState) {
    this.guarded = GuardedFields.of(state.subgraph.schema);
    this.copy = copySchema(state.subgraph.schema);
  }

  /** A plugin that replaced resolvers as the server started must not be bypassed. */
  detectChangedResolvers(): void {
    const original = resolversOf(this.state.subgraph.schema);
    this.changedByPlugin = resolversOf(this.copy).some((resolve, i) => resolve !== original[i]);
  }

  onSchemaLoadOrUpdate(listener: Parameters<Gateway["onSchemaLoadOrUpdate"]>[0]): () => void {
    listener({ apiSchema: this.copy, coreSupergraphSdl: this.state.subgraph.sdl });
    return () => {};
  }

  async load(): ReturnType<Gateway["load"]> {
    return { executor: (resolved) => this.execute(resolved, resolved.context) };
  }

  /** Executes at most once per request; later calls return the same result. */
  execute(resolved: Resolved, context: object): Promise<ExecutionResult> {
    return (requestStateOf(resolved).result ??= this.run(resolved, context));
  }

  async stop(): Promise<void> {}

  private async run(resolved: Resolved, context: object): Promise<ExecutionResult> {
    const { document, operation, request, overallCachePolicy } = resolved;
    if (operation?.operation === "subscription") throw subscriptionOverHttp();
    const run =
      this.changedByPlugin || hasFieldHooks(context)
        ? (this.runOnCopy ??= createRunner(this.state, this.copy))
        : this.state.run;
    const { operationName, variables: variableValues } = request;
    const requestState = requestStateOf(resolved);
    const { observer, reservation } = requestState;
    const args = { document, operationName, variableValues, contextValue: context, observer };
    const result = await run(args, reservation);
    if (requestState.hints) overallCachePolicy.restrict(requestState.hints.policy());
    // This must follow execution: Apollo computes no hints if the policy is restricted beforehand.
    requestState.isPrivate =
      !!operation && this.guarded.isSelectedBy(document, operation, variableValues);
    if (requestState.isPrivate) overallCachePolicy.restrict({ scope: "PRIVATE" });
    const extensions = observer.tags.toExtensions(result.data);
    return extensions ? { ...result, extensions } : result;
  }
}

/** Apollo hides the `willResolveField` hooks of a request on its context, under a symbol. */
function hasFieldHooks(context: object): boolean {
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
