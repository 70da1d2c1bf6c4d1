import {
  assertValidSchema,
  execute,
  getVariableValues,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLSchema,
} from "graphql";
import { isPromiseLike } from "../common/promises";
import { Budget } from "./budget";
import { interpretSerially } from "./interpret";
import { defaultCompilerLimits, type CompilerLimits } from "./limits";
import type { Observer } from "./observer";
import { prepareOperation, type ExecutableOperation } from "./operation";
import { PlanCache } from "./plan-cache";
import type { SelectionPlan } from "./plan";
import { type Allowance, SelectionPlanner } from "./planner";
import { Run } from "./run";

export interface ExecutionRequest extends Omit<ExecutionArgs, "schema"> {
  /** Default: no limits. */
  readonly budget?: Budget;
  readonly observer?: Observer;
}
export type Executor = (args: ExecutionRequest) => ExecutionResult | Promise<ExecutionResult>;

interface CachedDocument {
  runs: number;
  readonly operations: Map<string | undefined, ExecutableOperation>;
}

const uncached: Allowance = { open: false, spend() {} };

/**
 * Runs every operation by a plan, since graphql-js cannot be stopped part way, and keeps the plans
 * of frequent ones. The errors for a request that cannot start come from graphql-js.
 */
export function compilingExecutor(
  schema: GraphQLSchema,
  limits: CompilerLimits = defaultCompilerLimits,
  plans: PlanCache = new PlanCache(limits),
): Executor {
  const documents = new WeakMap<DocumentNode, CachedDocument>();

  function operationOf(
    known: CachedDocument,
    request: ExecutionRequest,
  ): ExecutableOperation | undefined {
    const name = request.operationName ?? undefined;
    let operation = known.operations.get(name);
    if (!operation) {
      assertValidSchema(schema);
      operation = prepareOperation(schema, request.document, name);
      if (operation) known.operations.set(name, operation);
    }
    return operation;
  }

  return (request) => {
    if (!canPlan(request)) return execute({ ...request, schema });
    const { document, rootValue, contextValue, budget = new Budget() } = request;
    let known = documents.get(document);
    if (!known) documents.set(document, (known = { runs: 0, operations: new Map() }));
    const operation = operationOf(known, request);
    if (!operation) return execute({ ...request, schema });

    const inputs = request.variableValues ?? {};
    let variables = operation.coerceVariables(inputs);
    if (!variables) {
      const definitions = operation.definition.variableDefinitions ?? [];
      const maxErrors = request.options?.maxCoercionErrors ?? 50;
      const { errors, coerced } = getVariableValues(schema, definitions, inputs, { maxErrors });
      if (errors) return { errors };
      variables = coerced;
    }
    budget.countsText = true;
    const run = new Run(operation, rootValue, contextValue, variables, budget, request.observer);
    try {
      const cached =
        known.runs++ < limits.runsBeforePlan ? undefined : plans.rootOf(operation, inputs);
      return respond(
        run,
        cached ?? new SelectionPlanner(operation, variables, Infinity, uncached).root(),
      );
    } catch (error) {
      return failureOf(run, error);
    }
  };
}

function canPlan({
  document,
  variableValues,
  fieldResolver,
  typeResolver,
}: ExecutionRequest): boolean {
  return (
    !!document && typeof (variableValues ?? {}) === "object" && !fieldResolver && !typeResolver
  );
}

function respond(run: Run, root: SelectionPlan): ExecutionResult | Promise<ExecutionResult> {
  const data = run.operation.serial
    ? interpretSerially(run, root, run.rootValue)
    : run.start(root, run.rootValue, undefined);
  if (!isPromiseLike(data)) return finish(run, data);
  return data.then(
    (settled) => finish(run, settled),
    (error) => failureOf(run, error),
  ) as Promise<ExecutionResult>;
}

function finish(run: Run, data: unknown): ExecutionResult | Promise<ExecutionResult> {
  return run.deferred?.finish(data).then((filled) => resultOf(run, filled)) ?? resultOf(run, data);
}

function resultOf({ errors }: Run, data: unknown): ExecutionResult {
  return (errors ? { errors, data } : { data }) as ExecutionResult;
}

function failureOf(run: Run, error: unknown): ExecutionResult {
  run.report(error, undefined);
  return resultOf(run, null);
}
