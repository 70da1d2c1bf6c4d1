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
import { type AccessDirective, accessDenied, readGrants, satisfies } from "../../model/grants";
import { Budget, type BudgetedArgs, createExecutor } from "../../server/internal";
import type { GatewayConfig } from "./config";
import { validationError } from "./errors";
import { PlanRun, variablesOf } from "./execution/run-plan";
import { ResponseShaper } from "./execution/shape-response";
import type { FetchListener, OperationContext } from "./operation-context";
import { describePlan } from "./planning/describe-plan";
import { chooseLabels } from "./planning/override-labels";
import {
  GatewayPlanCache,
  type PlanPart,
  type PlanRequest,
  type PreparedOperation,
} from "./planning/plan-cache";
import type { PlannedStep } from "./planning/planned-step";
import type { QueryPlan } from "./query-plan";
import { readAccessRules } from "./schema/access-rules";
import { SupergraphSchema } from "./schema/supergraph-schema";
import type { SupergraphDocument } from "./supergraph-document";
import { SubgraphClient } from "./transport/subgraph-client";

type Args = Omit<BudgetedArgs, "budget">;

export interface ExecutorHooks {
  readonly agentFor: (url: URL) => Agent;
  readonly onPlan?: (plan: QueryPlan, onFetch: FetchListener | undefined) => void;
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
    const rules = config.access ? readAccessRules(supergraph.document) : new Map();
    this.plans = moved?.plans ?? new GatewayPlanCache(this.supergraph, rules, config);
    this.introspect = createExecutor(this.schema, { compile: false });
  }

  /** Runs a query or a mutation, or completes the subscription event in `rootValue`. */
  async execute(args: BudgetedArgs): Promise<ExecutionResult> {
    const context = args.contextValue as OperationContext;
    const subscription = this.subscriptions.get(context);
    if (subscription) return this.completeEvent(args, subscription);
    const prepared = await this.prepare(args);
    return "errors" in prepared ? prepared : await this.respond(args, prepared.parts);
  }

  /** Opens the subgraph's subscription. Each of its events then comes to `execute`. */
  async subscribe(args: Args): Promise<AsyncIterable<unknown> | ExecutionResult> {
    const context = args.contextValue as OperationContext;
    const prepared = await this.prepare(args);
    if ("errors" in prepared) return prepared;
    const [source] = prepared.parts[0]!.steps;
    if (!source) {
      // The field is denied, skipped or unplannable. Shaping the response produces the right error.
      const { errors } = await this.respond({ ...args, budget: new Budget() }, prepared.parts);
      return { errors: errors ?? [validationError("The subscription's one field is skipped.")] };
    }
    this.subscriptions.set(context, prepared);
    const variables = variablesOf(source.query, args.variableValues ?? {});
    const payload = { query: source.query.text, operationName: nameOf(args), variables };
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
    const { overrideLabels: chosen = [] } = this.config;
    const labels =
      all.length === 0
        ? all
        : chooseLabels(all, typeof chosen === "function" ? await chosen(context.source) : chosen);
    const request = { document, operation, variables, labels };
    let prepared = this.plans.get(request);
    const denied = prepared.guards.length > 0 && (await this.findDenied(prepared.guards, context));
    if (denied) prepared = this.plans.getPlanned({ ...request, denied });
    if (!prepared.parts) prepared = this.plans.getPlanned(request);
    this.hooks.onPlan?.(describePlan(prepared.parts), context.onFetch);
    return prepared;
  }

  private async findDenied(
    guards: readonly AccessDirective[],
    { source }: OperationContext,
  ): Promise<PlanRequest["denied"]> {
    const caller = readGrants(await this.config.access!(source));
    const directives = guards.filter((guard) => !satisfies(caller, guard));
    return directives.length > 0 ? { directives, isSignedIn: caller.authenticated } : undefined;
  }

  private async completeEvent(
    args: BudgetedArgs,
    { guards, parts }: PreparedOperation,
  ): Promise<ExecutionResult> {
    const { steps, shape } = parts[0]!;
    // A subscription may outlive the grants that it began with.
    const context = args.contextValue as OperationContext;
    const denied = guards.length > 0 && (await this.findDenied(guards, context));
    if (!denied) return await this.respond(args, [{ shape, steps: steps.slice(1) }], steps[0]);
    const subject = `${shape.typeName}.${shape.fields[0]!.name}`;
    return { data: null, errors: [accessDenied(subject, denied.isSignedIn)] };
  }

  /** Fetches and shapes each part in turn. `source` is the step whose event is in `rootValue`. */
  private async respond(
    args: BudgetedArgs,
    parts: readonly PlanPart[],
    source?: PlannedStep,
  ): Promise<ExecutionResult> {
    const { budget, variableValues } = args;
    const context = args.contextValue as OperationContext;
    const run = new PlanRun({
      schema: this.supergraph,
      budget,
      operationName: nameOf(args),
      variables: variableValues ?? {},
      send: (request) => this.clients.get(request.subgraph)!.send(request, context, budget),
    });
    if (source) run.acceptRoot(args.rootValue as FormattedExecutionResult, source.query.outline);
    const introspect = (document: DocumentNode): ExecutionResult =>
      this.introspect({ document, variableValues, budget }) as ExecutionResult;
    const shaper = new ResponseShaper(budget, introspect);
    const data: Row = {};
    for (const { steps, shape } of parts) {
      await run.run(steps);
      if (!shaper.fill(data, shape, run.data)) return shaper.finish(null, run.unplaced);
    }
    return shaper.finish(data, run.unplaced);
  }
}

function nameOf({ document, operationName }: Args): string | undefined {
  return getOperationAST(document, operationName)!.name?.value;
}
