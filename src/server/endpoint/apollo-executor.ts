import type { ApolloServerOptionsWithGateway } from "@apollo/server";
import { type GraphQLSchema, isObjectType } from "graphql";
import { copySchema } from "../../execution";
import { createRunner, type Runner, type Runtime } from "../runtime";
import type { Exchanges } from "./apollo-plugins";
import { subscriptionOverHttp } from "./exchange";
import { GuardedFields } from "./guarded-fields";

type Gateway = ApolloServerOptionsWithGateway<object>["gateway"];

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

  constructor(
    private readonly runtime: Runtime,
    private readonly exchanges: Exchanges,
  ) {
    this.guarded = new GuardedFields(runtime.subgraph.schema);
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
    return {
      executor: async ({ document, operation, request, context, overallCachePolicy }) => {
        if (operation?.operation === "subscription") throw subscriptionOverHttp();
        const run =
          this.changedByPlugin || isWatched(context)
            ? (this.runOnCopy ??= createRunner(this.runtime, this.copy))
            : this.runtime.run;
        const { operationName, variables: variableValues } = request;
        const exchange = this.exchanges.get(context)!;
        const args = { document, operationName, variableValues, contextValue: context };
        const result = await run(args, exchange.ticket);
        // Only now: Apollo works out no hints for a request whose policy is restricted at its start.
        exchange.isPrivate =
          !!operation && this.guarded.isAskedFor(document, operation, variableValues);
        if (exchange.isPrivate) overallCachePolicy.restrict({ scope: "PRIVATE" });
        return result;
      },
    };
  }

  async stop(): Promise<void> {}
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
