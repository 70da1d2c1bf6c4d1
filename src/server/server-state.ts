import { assertValidSchema, type ExecutionResult, type GraphQLSchema } from "graphql";
import { createExecutor, graphqlJsExecutor, isExecuteInstrumented } from "../execution";
import { isPromiseLike } from "../common/promises";
import type { HandlerConfig } from "./options/config";
import { DocumentCache } from "./documents";
import { toGraphQLError } from "./errors/errors";
import { LoadTracker, type Reservation } from "./limits/load";
import { type BudgetedExecutor, executeWithinLimits, type OperationArgs } from "./limits/results";
import type { ContextSource } from "./options/options";
import { Backlogs } from "./subscriptions/backlogs";
import { DeliveryQueue } from "./subscriptions/delivery-queue";

export type Runner = (
  args: OperationArgs,
  reservation: Reservation,
) => ExecutionResult | Promise<ExecutionResult>;

/** A server's config, plus the caches and counters that all its routes and transports share. */
export interface ServerState extends Omit<HandlerConfig, "execute"> {
  readonly documents: DocumentCache;
  readonly load: LoadTracker;
  readonly backlogs: Backlogs;
  readonly deliveries: DeliveryQueue;
  /** Executes within the limits. */
  readonly run: Runner;
}

export function createServerState(config: HandlerConfig): ServerState {
  const { subgraph, limits, logger } = config;
  assertValidSchema(subgraph.schema);
  if (!config.execute && runsOnGraphqlJs(config) && limits.resultValues !== Infinity) {
    logger.warn(
      `${subgraph.name} runs on graphql-js, which is instrumented and cannot be stopped part way, ` +
        "so limits.resultValues does not hold. Remove compile: false, or set that limit to Infinity.",
    );
  }
  const load = new LoadTracker(limits);
  return {
    ...config,
    documents: new DocumentCache(subgraph.schema, limits, config.validationRules),
    load,
    backlogs: new Backlogs(limits),
    deliveries: new DeliveryQueue(load),
    run: createRunner(config, subgraph.schema, config.execute),
  };
}

type RunnerConfig = Pick<HandlerConfig, "compile" | "limits">;

export function createRunner(
  config: RunnerConfig,
  schema: GraphQLSchema,
  execute: BudgetedExecutor = runsOnGraphqlJs(config)
    ? graphqlJsExecutor(schema)
    : createExecutor(schema, { compile: config.compile }),
): Runner {
  return (args, reservation) => executeWithinLimits(execute, args, reservation, config.limits);
}

/** Instrumentation that patches graphql-js's `execute` sees only what runs through that. */
export function runsOnGraphqlJs({ compile, limits }: RunnerConfig): boolean {
  return !compile && (limits.resultValues === Infinity || isExecuteInstrumented());
}

/** Calls the user's `context` function. It throws, or rejects with, only GraphQLErrors. */
export function createContext(
  { context }: ServerState,
  source: ContextSource,
): object | Promise<object> {
  if (!context) return {};
  try {
    const created = context(source);
    return isPromiseLike(created) ? Promise.resolve(created).then(copy, fail) : copy(created);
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
