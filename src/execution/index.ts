import { execute, type ExecutionArgs, type ExecutionResult, type GraphQLSchema } from "graphql";

export interface ExecutorOptions {
  /** Whether operations that come often are compiled. Default: `true`. */
  readonly compile?: boolean;
}

export type Executor = (
  args: Omit<ExecutionArgs, "schema">,
) => ExecutionResult | Promise<ExecutionResult>;

/** Stands in for graphql-js's `execute`, on documents that are valid against the schema. */
export function createExecutor(schema: GraphQLSchema, _options: ExecutorOptions = {}): Executor {
  return (args) => execute({ ...args, schema });
}
