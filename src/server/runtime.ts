import { assertValidSchema } from "graphql";
import { Budget, createExecutor, type Executor } from "../execution";
import { isPromiseLike } from "../common/promises";
import type { HandlerConfig } from "./options/config";
import { DocumentCache } from "./documents";
import { toGraphQLError } from "./errors/errors";
import type { ContextSource } from "./options/options";

/** What every transport of one subgraph shares. */
export interface Runtime extends HandlerConfig {
  readonly documents: DocumentCache;
  readonly execute: Executor;
}

export function createRuntime(config: HandlerConfig): Runtime {
  const { schema } = config.subgraph;
  assertValidSchema(schema);
  const execute = config.execute ?? createExecutor(schema, { compile: config.compile });
  return {
    ...config,
    documents: new DocumentCache(schema, config.limits, config.validationRules),
    execute: (args) => execute({ ...args, budget: new Budget(config.limits) }),
  };
}

/** Calls the user's `context` function. It throws, or rejects with, only GraphQLErrors. */
export function createContext(
  { context }: HandlerConfig,
  source: ContextSource,
): object | Promise<object> {
  if (!context) return {};
  try {
    const made = context(source);
    return isPromiseLike(made) ? Promise.resolve(made).then(copy, fail) : copy(made);
  } catch (error) {
    return fail(error);
  }
}

/** Apollo Server copies the context, so every route does, and resolvers see no difference. */
function copy(context: unknown): object {
  if (context == null) return {};
  return Object.assign(Object.create(Object.getPrototypeOf(context)), context);
}

function fail(error: unknown): never {
  throw toGraphQLError(error, "Context creation failed: ");
}
