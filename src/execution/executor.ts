import {
  assertValidSchema,
  execute,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLError,
  type GraphQLSchema,
} from "graphql";
import { isPromiseLike } from "../common/promises";
import type { Budget } from "./budget";
import { interpretSerially } from "./interpret";
import { defaultLimits, type CompilerLimits } from "./limits";
import { prepareOperation, type Operation } from "./operation";
import { PlanCache } from "./plan-cache";
import type { Selection } from "./plan";
import { Run } from "./run";

export interface Request extends Omit<ExecutionArgs, "schema"> {
  /** Default: no bounds. */
  readonly budget?: Budget;
}
export type Executor = (args: Request) => ExecutionResult | Promise<ExecutionResult>;

interface KnownDocument {
  runs: number;
  operations?: Map<string | undefined, Operation>;
}

/** Runs what comes often by a plan. graphql-js gets the rest, and every request that is at fault. */
export function compilingExecutor(
  schema: GraphQLSchema,
  limits: CompilerLimits = defaultLimits,
  plans: PlanCache = new PlanCache(limits),
): Executor {
  const documents = new WeakMap<DocumentNode, KnownDocument>();

  function frequentOperation({ document, operationName }: Request): Operation | undefined {
    let known = documents.get(document);
    if (!known) documents.set(document, (known = { runs: 0 }));
    if (known.runs++ < limits.runsBeforePlan) return undefined;

    const name = operationName ?? undefined;
    let operation = known.operations?.get(name);
    if (!operation) {
      assertValidSchema(schema);
      operation = prepareOperation(schema, document, name);
      if (operation) (known.operations ??= new Map()).set(name, operation);
    }
    return operation;
  }

  return (request) => {
    const inputs = request.variableValues ?? {};
    const operation = isOrdinary(request) && frequentOperation(request);
    const root = operation && plans.rootOf(operation, inputs);
    const variables = root && operation.coerceVariables(inputs);
    if (!variables) return execute({ ...request, schema });
    return respond(new Run(operation, request.rootValue, request.contextValue, variables), root);
  };
}

function isOrdinary({ document, variableValues, fieldResolver, typeResolver }: Request): boolean {
  return (
    !!document && typeof (variableValues ?? {}) === "object" && !fieldResolver && !typeResolver
  );
}

function respond(run: Run, root: Selection): ExecutionResult | Promise<ExecutionResult> {
  try {
    const data = run.operation.serial
      ? interpretSerially(run, root.fields, run.rootValue)
      : root.execute(run, run.rootValue, undefined);
    if (!isPromiseLike(data)) return resultOf(run, data);
    return data.then(
      (settled) => resultOf(run, settled),
      (error) => failureOf(run, error),
    ) as Promise<ExecutionResult>;
  } catch (error) {
    return failureOf(run, error);
  }
}

function resultOf({ errors }: Run, data: unknown): ExecutionResult {
  return (errors ? { errors, data } : { data }) as ExecutionResult;
}

function failureOf(run: Run, error: unknown): ExecutionResult {
  run.report(error as GraphQLError, undefined);
  return resultOf(run, null);
}
