// The stages of an operation: normalize it without what the caller may not see, plan, fetch and
// merge, and shape the response. The first two are cached.
import type { Agent } from "node:http";
import {
  type DocumentNode,
  type ExecutionResult,
  type FormattedExecutionResult,
  getOperationAST,
  getVariableValues,
  type GraphQLError,
  type GraphQLSchema,
  type OperationDefinitionNode,
  valueFromASTUntyped,
} from "graphql";
import type { Row } from "../../common/instances";
import { accessDenied, readGrants, satisfies } from "../../model/grants";
import { Budget, type BudgetedArgs, createExecutor } from "../../server/internal";
import type { GatewayConfig } from "./config";
import { validationError } from "./errors";
import { PlanRun, variablesOf } from "./execution/run-plan";
import { ResponseShaper } from "./execution/shape-response";
import type { OperationContext } from "./operation-context";
import { describePlan } from "./planning/describe-plan";
import { chooseLabels } from "./planning/override-labels";
import { GatewayPlanCache, type PreparedOperation } from "./planning/plan-cache";
import type { QueryPlan } from "./query-plan";
import { readAccessRules } from "./schema/access-rules";
import { SupergraphSchema } from "./schema/supergraph-schema";
import type { SupergraphDocument } from "./supergraph-document";
import { SubgraphClient } from "./transport/subgraph-client";

type Args = Omit<BudgetedArgs, "budget">;

export interface ExecutorHooks {
  readonly agentFor: (url: URL) => Agent;
  readonly onPlan?: (plan: QueryPlan, context: OperationContext) => void;
}

/** Answers operations on one supergraph. They have been validated against `schema`. */
export class GatewayExecutor {
  readonly schema: GraphQLSchema;
  private readonly supergraph: SupergraphSchema;
  private readonly plans: GatewayPlanCache;
  private readonly clients: ReadonlyMap<string, SubgraphClient>;
  private readonly introspect: ReturnType<typeof createExecutor>;
  private readonly subscriptions = new WeakMap<OperationContext, PreparedOperation>();

  constructor(
    supergraph: SupergraphDocument,
    private readonly config: GatewayConfig,
    private readonly hooks: ExecutorHooks,
    /** An executor of the same supergraph at other URLs, whose schema and plans still hold. */
    moved?: GatewayExecutor,
  ) {
    this.clients = new Map(
      supergraph.subgraphs.map((one) => [
        one.name,
        new SubgraphClient(one, config, hooks.agentFor),
      ]),
    );
    this.supergraph = moved?.supergraph ?? new SupergraphSchema(supergraph);
    this.schema = this.supergraph.api;
    const { full } = this.supergraph;
    const rules = config.access ? readAccessRules(supergraph.document, full) : new Map();
    this.plans = moved?.plans ?? new GatewayPlanCache(this.supergraph, rules, config);
    this.introspect = createExecutor(this.schema, { compile: false });
  }

  /** Runs a query or a mutation, or completes the subscription event in `rootValue`. */
  async execute(args: BudgetedArgs): Promise<ExecutionResult> {
    const context = args.contextValue as OperationContext;
    const subscription = this.subscriptions.get(context);
    if (subscription) return this.completeEvent(args, subscription);
    const prepared = await this.prepare(args);
    if ("errors" in prepared) return prepared;

    const { run, shaper } = this.start(args);
    const data: Row = {};
    for (const { steps, shape } of prepared.parts) {
      await run.run(steps);
      if (!shaper.fill(data, shape, run.data)) return shaper.finish(null, run.unplaced);
    }
    return shaper.finish(data, run.unplaced);
  }

  /** Opens the subgraph's subscription. Each of its events then comes to `execute`. */
  async subscribe(args: Args): Promise<AsyncIterable<unknown> | ExecutionResult> {
    const context = args.contextValue as OperationContext;
    const prepared = await this.prepare(args);
    if ("errors" in prepared) return prepared;
    const { steps, shape } = prepared.parts[0]!;
    const [source] = steps;
    if (!source) {
      // The field is denied, skipped or unplannable. Shaping the response produces the right error.
      const { run, shaper } = this.start({ ...args, budget: new Budget() });
      shaper.fill({}, shape, run.data);
      const skipped = validationError("The subscription's one field is skipped.");
      return { errors: shaper.finish(null, []).errors ?? [skipped] };
    }
    this.subscriptions.set(context, prepared);
    const query = source.queryWithout([]);
    const variables = variablesOf(query, args.variableValues ?? {});
    const payload = { query: query.text, operationName: nameOf(args), variables };
    return this.clients.get(source.subgraph)!.subscribe(payload, context);
  }

  /**
   * Plans without executing, for a caller with full access and only the statically listed labels.
   */
  plan(document: DocumentNode, operation: OperationDefinitionNode, given: Row): QueryPlan {
    const variables: Row = Object.create(null) as Row;
    for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
      const name = variable.name.value;
      const value = given[name] ?? (defaultValue && valueFromASTUntyped(defaultValue));
      if (typeof value === "boolean") variables[name] = value;
    }
    const { overrideLabels: chosen = [] } = this.config;
    const labels = typeof chosen === "function" ? [] : chosen;
    return describePlan(this.plans.getPlanned({ document, operation, variables, labels }).parts);
  }

  private async prepare(
    args: Args,
  ): Promise<PreparedOperation | { errors: readonly GraphQLError[] }> {
    const { document, operationName, variableValues, options } = args;
    const context = args.contextValue as OperationContext;
    const operation = getOperationAST(document, operationName)!;
    const { coerced: variables, errors } = getVariableValues(
      this.schema,
      operation.variableDefinitions ?? [],
      variableValues ?? {},
      { maxErrors: options?.maxCoercionErrors ?? 50 },
    );
    if (errors) return { errors };

    const { overrideLabels: all } = this.supergraph;
    const { overrideLabels: chosen = [], access } = this.config;
    const labels =
      all.length === 0
        ? all
        : chooseLabels(all, typeof chosen === "function" ? await chosen(context.source) : chosen);
    const request = { document, operation, variables, labels };
    let prepared = this.plans.get(request);
    if (prepared.guards.length > 0) {
      const caller = readGrants(await access!(context.source));
      const directives = prepared.guards.filter((guard) => !satisfies(caller, guard));
      const denied = { directives, isSignedIn: caller.authenticated };
      if (directives.length > 0) prepared = this.plans.getPlanned({ ...request, denied });
    }
    if (!prepared.parts) prepared = this.plans.getPlanned(request);
    this.hooks.onPlan?.(describePlan(prepared.parts), context);
    return prepared;
  }

  private async completeEvent(
    args: BudgetedArgs,
    { guards, parts }: PreparedOperation,
  ): Promise<ExecutionResult> {
    const { steps, shape } = parts[0]!;
    const [source, ...rest] = steps;
    // A subscription may outlive the grants that it began with.
    if (guards.length > 0) {
      const context = args.contextValue as OperationContext;
      const caller = readGrants(await this.config.access!(context.source));
      if (!guards.every((guard) => satisfies(caller, guard))) {
        const subject = `${shape.typeName}.${shape.fields[0]!.name}`;
        return { data: null, errors: [accessDenied(subject, caller.authenticated)] };
      }
    }
    const { run, shaper } = this.start(args);
    run.acceptRoot(args.rootValue as FormattedExecutionResult, source!.queryWithout([]).outline);
    await run.run(rest);
    const data: Row = {};
    return shaper.finish(shaper.fill(data, shape, run.data) ? data : null, run.unplaced);
  }

  private start(args: BudgetedArgs): { run: PlanRun; shaper: ResponseShaper } {
    const { budget, variableValues } = args;
    const context = args.contextValue as OperationContext;
    const name = nameOf(args);
    const introspect = (document: DocumentNode): ExecutionResult =>
      this.introspect({ document, variableValues, budget }) as ExecutionResult;
    const run = new PlanRun({
      schema: this.supergraph,
      budget,
      variables: variableValues ?? {},
      send: (request) => this.clients.get(request.subgraph)!.send(request, name, context, budget),
    });
    return { run, shaper: new ResponseShaper(budget, introspect) };
  }
}

function nameOf({ document, operationName }: Args): string | undefined {
  return getOperationAST(document, operationName)!.name?.value;
}
