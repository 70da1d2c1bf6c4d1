import { assertValidSchema, type GraphQLSchema } from "graphql";
import { createExecutor, graphqlJsExecutor, isExecuteInstrumented } from "../execution";
import { setLogger } from "../common/log";
import type { HandlerConfig } from "./options/config";
import { DocumentCache } from "./documents";
import { LoadTracker } from "./limits/load";
import type { BudgetedExecutor } from "./limits/results";
import { Backlogs } from "./subscriptions/backlogs";
import { DeliveryQueue } from "./subscriptions/delivery-queue";

/** A server's config, plus the caches and counters that all its routes and transports share. */
export interface ServerState extends HandlerConfig {
  readonly documents: DocumentCache;
  readonly load: LoadTracker;
  readonly backlogs: Backlogs;
  readonly deliveries: DeliveryQueue;
  readonly execute: BudgetedExecutor;
  readonly hasCacheHints: boolean;
}

export function createServerState(config: HandlerConfig): ServerState {
  const { subgraph, limits, logger } = config;
  assertValidSchema(subgraph.schema);
  setLogger(subgraph.schema, logger);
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
    execute: config.execute ?? executorFor(config, subgraph.schema),
    hasCacheHints: subgraph.schema.getDirective("cacheControl") != null,
  };
}

export function executorFor(config: HandlerConfig, schema: GraphQLSchema): BudgetedExecutor {
  const { compile } = config;
  return runsOnGraphqlJs(config) ? graphqlJsExecutor(schema) : createExecutor(schema, { compile });
}

/** Instrumentation that patches graphql-js's `execute` sees only what runs through that. */
function runsOnGraphqlJs({ compile, limits }: HandlerConfig): boolean {
  return !compile && (limits.resultValues === Infinity || isExecuteInstrumented());
}
