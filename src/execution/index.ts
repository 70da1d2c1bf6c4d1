import { execute, type GraphQLSchema } from "graphql";
import { compilingExecutor, type Executor } from "./executor";
import { canGenerateCode } from "./generate";

export { Budget } from "./budget";
export type { Executor };

export interface ExecutorOptions {
  /**
   * Whether operations that come often are compiled. Where the runtime forbids code generation,
   * graphql-js runs every operation whatever this says. Default: `true`.
   */
  readonly compile?: boolean;
}

/**
 * Stands in for graphql-js's `execute`, on documents that are valid against the schema. A document
 * is known again by its identity, so parse each text once. Compiled operations keep the resolvers
 * that they found: do not change the schema in place afterwards.
 */
export function createExecutor(schema: GraphQLSchema, options: ExecutorOptions = {}): Executor {
  const { compile = true } = options;
  return compile && canGenerateCode()
    ? compilingExecutor(schema)
    : (args) => execute({ ...args, schema });
}
