import {
  defaultFieldResolver,
  execute,
  extendSchema,
  type GraphQLObjectType,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
} from "graphql";
import { isPromiseLike } from "../common/promises";
import type { Executor, ExecutionRequest } from "./executor";
import { serializeLeaf } from "./scalar-errors";

/** Whether instrumentation has wrapped graphql-js's `execute`, and marked it as OpenTelemetry does. */
export function isExecuteInstrumented(): boolean {
  return "__wrapped" in execute;
}

/** Runs on graphql-js itself, which counts nothing, and can be stopped only between mutations. */
export function graphqlJsExecutor(original: GraphQLSchema): Executor {
  const requests = new WeakMap<object, ExecutionRequest>();
  let plain: GraphQLSchema | undefined;
  let observed: GraphQLSchema | undefined;

  function adapt(wrapsEveryField: boolean): GraphQLSchema {
    const schema = copySchema(original);
    // graphql-js goes on wherever a thenable calls back, which may be in another caller's request.
    // Instrumentation tells a plain field by its lack of a resolver, so those stay as they are.
    returnNativePromises(schema, { plainFields: false });
    for (const type of Object.values(schema.getTypeMap())) {
      if (!isScalarType(type) || isSpecifiedScalarType(type)) continue;
      const shared = original.getType(type.name) as typeof type;
      type.serialize = (value) => serializeLeaf(shared, value);
    }
    for (const type of objectTypesOf(schema)) {
      const isMutation = type === schema.getMutationType();
      for (const definition of isMutation || wrapsEveryField
        ? Object.values(type.getFields())
        : []) {
        const { name, resolve = defaultFieldResolver } = definition;
        const field = { name, definition, load: undefined };
        const selection = { type, fields: [field] };
        definition.resolve = (source, args, context: object, info) => {
          const { budget, observer } = requests.get(context) ?? {};
          if (isMutation) budget?.check();
          observer?.enter(selection, source, info.path.prev);
          observer?.extend(info, field);
          return resolve(source, args, context, info);
        };
      }
    }
    return schema;
  }

  return (request) => {
    requests.set(request.contextValue as object, request);
    const schema = request.observer ? (observed ??= adapt(true)) : (plain ??= adapt(false));
    return execute({ ...request, schema });
  };
}

/**
 * Makes each resolver return native promises in place of other thenables. Instrumentation calls
 * `then` besides the executor, and a query builder runs its query for each call.
 */
export function returnNativePromises(schema: GraphQLSchema, { plainFields = true } = {}): void {
  for (const type of objectTypesOf(schema)) {
    for (const field of Object.values(type.getFields())) {
      if (!plainFields && !field.resolve) continue;
      const { resolve = defaultFieldResolver } = field;
      field.resolve = (source, args, context, info) =>
        toNative(resolve(source, args, context, info));
    }
  }
}

function toNative(value: unknown): unknown {
  if (isPromiseLike(value)) return Promise.resolve(value).then(toNative);
  if (!Array.isArray(value) || !value.some(isPromiseLike)) return value;
  return value.map((item: unknown) => (isPromiseLike(item) ? Promise.resolve(item) : item));
}

export function objectTypesOf(schema: GraphQLSchema): GraphQLObjectType[] {
  return Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) => !isIntrospectionType(type));
}

/** Extending a schema, even by nothing, rebuilds every type around the same functions. */
export function copySchema(schema: GraphQLSchema): GraphQLSchema {
  const definitions = [{ kind: Kind.SCHEMA_EXTENSION } as const];
  return extendSchema(schema, { kind: Kind.DOCUMENT, definitions }, { assumeValid: true });
}
