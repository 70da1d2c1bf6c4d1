import {
  execute,
  extendSchema,
  type GraphQLSchema,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
} from "graphql";
import type { Executor } from "./executor";
import { serializeLeaf } from "./scalar-errors";

/** Whether instrumentation has wrapped graphql-js's `execute`, and marked it as OpenTelemetry does. */
export function isExecuteInstrumented(): boolean {
  return "__wrapped" in execute;
}

/** Runs on graphql-js itself, which takes no budget. A copy of the schema records scalars' errors. */
export function graphqlJsExecutor(original: GraphQLSchema): Executor {
  const schema = copySchema(original);
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isScalarType(type) || isSpecifiedScalarType(type)) continue;
    const shared = original.getType(type.name) as typeof type;
    type.serialize = (value) => serializeLeaf(shared, value);
  }
  return (args) => execute({ ...args, schema });
}

/** Extending a schema, even by nothing, rebuilds every type around the same functions. */
export function copySchema(schema: GraphQLSchema): GraphQLSchema {
  const definitions = [{ kind: Kind.SCHEMA_EXTENSION } as const];
  return extendSchema(schema, { kind: Kind.DOCUMENT, definitions }, { assumeValid: true });
}
