import type { GraphQLSchema } from "graphql";
import { compilingExecutor, type Executor } from "./executor";
import { canGenerateCode } from "./generate";
import { defaultCompilerLimits } from "./limits";

export { Budget, type Requester } from "./budget";
export {
  copySchema,
  graphqlJsExecutor,
  isExecuteInstrumented,
  objectTypesOf,
  returnNativePromises,
} from "./graphql-js";
export { jsonSize } from "./json-size";
export { restoreLocations, withoutLocations } from "./locations";
export { isScalarError } from "./scalar-errors";
export type { Executor };

export interface ExecutorOptions {
  /**
   * Whether code is generated for frequent operations. Where the runtime forbids that, every
   * operation is interpreted whatever this says. Default: `true`.
   */
  readonly compile?: boolean;
}

/**
 * Replaces graphql-js's `execute`, for documents that are valid against the schema. A document
 * is recognized by its identity, so parse each text once. Compiled operations keep the resolvers
 * that they found: do not change the schema in place afterwards.
 */
export function createExecutor(schema: GraphQLSchema, options: ExecutorOptions = {}): Executor {
  const { compile = true } = options;
  return compile && canGenerateCode()
    ? compilingExecutor(schema)
    : compilingExecutor(schema, { ...defaultCompilerLimits, objectsBeforeCode: Infinity });
}
