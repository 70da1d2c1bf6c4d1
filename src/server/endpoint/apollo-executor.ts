import type { ApolloServerOptionsWithGateway } from "@apollo/server";
import { extendSchema, type GraphQLSchema, isObjectType, Kind } from "graphql";
import { createExecutor } from "../../execution";
import type { Runtime } from "../runtime";
import { subscriptionOverHttp } from "./exchange";

type Gateway = ApolloServerOptionsWithGateway<object>["gateway"];

/**
 * Runs operations for Apollo Server, through its `gateway` option. Apollo wraps every resolver of
 * its schema, for good, once a plugin watches fields. So it gets a copy, and only the requests that
 * are being watched run on that.
 */
export class ApolloExecutor implements Gateway {
  private readonly copy: GraphQLSchema;
  private executeOnCopy: Runtime["execute"] | undefined;
  private changedByPlugin = false;

  constructor(private readonly runtime: Runtime) {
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
      executor: async ({ document, operation, request, context }) => {
        if (operation?.operation === "subscription") throw subscriptionOverHttp();
        const execute =
          this.changedByPlugin || isWatched(context)
            ? (this.executeOnCopy ??= createExecutor(this.copy, { compile: this.runtime.compile }))
            : this.runtime.execute;
        const { operationName, variables: variableValues } = request;
        return execute({ document, operationName, variableValues, contextValue: context });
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

/** Extending a schema, even by nothing, rebuilds every type around the same functions. */
function copySchema(schema: GraphQLSchema): GraphQLSchema {
  const definitions = [{ kind: Kind.SCHEMA_EXTENSION } as const];
  return extendSchema(schema, { kind: Kind.DOCUMENT, definitions }, { assumeValid: true });
}

function resolversOf(schema: GraphQLSchema): unknown[] {
  return Object.keys(schema.getTypeMap())
    .sort()
    .map((name) => schema.getType(name))
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()).map(({ resolve }) => resolve));
}
