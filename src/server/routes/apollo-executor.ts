import type { ApolloServerOptionsWithGateway, GraphQLRequestContext } from "@apollo/server";
import {
  type DocumentNode,
  type ExecutionResult,
  getOperationAST,
  type GraphQLSchema,
} from "graphql";
import { copySchema, objectTypesOf, returnNativePromises } from "../../execution";
import { CacheObserver, TagObserver } from "../caching/cache-observer";
import { operationNotFound } from "../documents";
import type { BudgetedExecutor } from "../limits/results";
import { executorFor, type ServerState } from "../server-state";
import { stateOf } from "./apollo-request";

type Gateway = ApolloServerOptionsWithGateway<object>["gateway"];

/** What Apollo gives both to plugins and to an executor. */
interface Resolved extends Pick<GraphQLRequestContext<object>, "metrics" | "overallCachePolicy"> {
  readonly document: DocumentNode;
  readonly request: Pick<GraphQLRequestContext<object>["request"], "operationName" | "variables">;
}

/**
 * Calls the lifecycle's `execute` for Apollo Server, through its `gateway` option. Once a plugin uses
 * `willResolveField`, Apollo permanently wraps every resolver of its schema. So Apollo gets a copy
 * of the schema, and only requests with such a hook run on the copy.
 */
export class ApolloExecutor implements Gateway {
  private readonly copy: GraphQLSchema;
  private readonly resolvers: unknown[];
  private executeOnCopy: BudgetedExecutor | undefined;
  private changedByPlugin = false;

  constructor(
    private readonly state: ServerState,
    /** One of Apollo's own plugins reads the cache hints, or turns them off. */
    readonly hasCachePlugin: boolean,
  ) {
    this.copy = copySchema(state.subgraph.schema);
    returnNativePromises(this.copy);
    this.resolvers = resolversOf(this.copy);
  }

  /** A plugin that replaced resolvers as the server started must not be bypassed. */
  detectChangedResolvers(): void {
    this.changedByPlugin = resolversOf(this.copy).some((it, i) => it !== this.resolvers[i]);
    if (this.changedByPlugin) returnNativePromises(this.copy);
  }

  onSchemaLoadOrUpdate(listener: Parameters<Gateway["onSchemaLoadOrUpdate"]>[0]): () => void {
    listener({ apiSchema: this.copy, coreSupergraphSdl: this.state.subgraph.sdl });
    return () => {};
  }

  async load(): ReturnType<Gateway["load"]> {
    return { executor: (resolved) => this.execute(resolved) };
  }

  /** Executes at most once per request; later calls return the same result. */
  execute(resolved: Resolved): Promise<ExecutionResult> {
    return (stateOf(resolved).result ??= this.run(resolved));
  }

  async stop(): Promise<void> {}

  private async run(resolved: Resolved): Promise<ExecutionResult> {
    const { document, request, overallCachePolicy: policy } = resolved;
    const { state, hasCachePlugin } = this;
    const { operation } = stateOf(resolved);
    // Since the check, a plugin may have replaced the document, the name or the variables.
    const { operationName, variables } = request;
    const node = getOperationAST(document, operationName);
    if (!node) return { errors: [operationNotFound(operationName)] };
    Object.assign(operation.request!, { operationName, variables });
    operation.checked = { document, operation: node };
    const refusal = operation.refusal();
    if (refusal) return { errors: [refusal] };
    const onCopy = this.changedByPlugin || hasFieldHooks(operation.context!);
    const executor = onCopy ? (this.executeOnCopy ??= executorFor(state, this.copy)) : undefined;
    const hints = !hasCachePlugin && state.hasCacheHints ? new CacheObserver() : undefined;
    const observer = hasCachePlugin ? new TagObserver() : hints;
    // As in Apollo Server, a policy that a plugin has set by now overrides every hint.
    const isOverridden = policy.maxAge !== undefined || policy.scope !== undefined;
    const args = operation.args(undefined, observer);
    let result: ExecutionResult;
    try {
      result = await operation.limitTime(() => operation.execute(args, executor));
    } catch (error) {
      if ((result = operation.failure(error)).data !== null) throw error;
    }
    if (hints && !isOverridden) policy.restrict(hints.policy());
    // This must follow execution: Apollo computes no hints if the policy is restricted beforehand.
    if (operation.isPrivate()) policy.restrict({ scope: "PRIVATE" });
    const extensions = observer?.tags.toExtensions(result.data);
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
  return objectTypesOf(schema).flatMap((type) =>
    Object.values(type.getFields()).map(({ resolve }) => resolve),
  );
}
