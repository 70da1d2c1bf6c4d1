import { type ExecutionResult, GraphQLError } from "graphql";
import { jsonSize, restoreLocations } from "../../execution";
import { Budget, type Requester } from "../../execution/budget";
import type { BudgetedArgs } from "../options/config";
import { limitExceeded, type LimitName, type Limits } from "./limits";
import { overloaded, type Reservation } from "./load";

export type OperationArgs = Omit<BudgetedArgs, "budget"> & { budget: Budget | undefined };
export type Outcome = ExecutionResult | Promise<ExecutionResult>;
export type BudgetedExecutor = (args: BudgetedArgs) => Outcome;

/** Runs an executor and enforces the result limits. Every route executes through this function. */
export function executeWithinLimits(
  execute: BudgetedExecutor,
  args: OperationArgs,
  reservation: Reservation,
  limits: Limits,
  isMutation: boolean,
): Outcome {
  const caller = new ResultMemory(reservation, limits, isMutation);
  const budget = (args.budget = reservation.budget = new Budget(limits, caller));
  try {
    const outcome = execute(args as BudgetedArgs);
    if (!("then" in outcome)) return checkResult(outcome, budget, caller);
    // A resolver's own kind of promise may come back.
    return Promise.resolve(outcome).then(
      (result) => checkResult(result, budget, caller),
      (error) => stoppedResult(budget, caller, error),
    );
  } catch (error) {
    return stoppedResult(budget, caller, error);
  }
}

/** A mutation is not cut short by its client or by other requests: it would be left half done. */
class ResultMemory implements Requester {
  tooLarge = false;
  private reserved = 0;

  constructor(
    private readonly reservation: Reservation,
    readonly limits: Limits,
    private readonly isMutation: boolean,
  ) {}

  get hasLeft(): boolean {
    return this.reservation.hasLeft && !this.isMutation;
  }

  reserve(bytes: number): boolean {
    this.tooLarge = (this.reserved += bytes) > this.limits.inFlightBytes;
    if (this.tooLarge) return false;
    if (!this.isMutation) return this.reservation.reserve(bytes);
    this.reservation.resize(this.reservation.held + bytes);
    return true;
  }
}

function checkResult(given: ExecutionResult, budget: Budget, caller: ResultMemory): Outcome {
  if (budget.stopped) return stoppedResult(budget, caller);
  const { limits } = caller;
  const result = given.errors ? capErrors(given, budget, limits) : given;
  return fits(result, budget, limits.resultBytes) ? result : withoutData("resultBytes", limits);
}

function fits(result: ExecutionResult, budget: Budget, max: number): boolean {
  // Measuring costs as much as writing, so the data is left out where even its worst case fits:
  // every character escaped, and every number at its longest.
  const data = budget.countsText ? 6 * budget.bytes + 32 * budget.values + 32 : Infinity;
  const errors = result.errors ? jsonSize(result.errors, max) : 0;
  return data + errors <= max || jsonSize(result, max) <= max;
}

function capErrors(result: ExecutionResult, budget: Budget, limits: Limits): ExecutionResult {
  const errors = result.errors!.slice(0, limits.resultErrors);
  errors.forEach(restoreLocations);
  const omitted = budget.omittedErrors + result.errors!.length - errors.length;
  if (omitted > 0) {
    const message =
      `${omitted} more ${omitted === 1 ? "error was" : "errors were"} left out. ` +
      `The server's limits.resultErrors allows ${limits.resultErrors} in a result.`;
    const extensions = { code: "LIMIT_EXCEEDED", limit: "resultErrors", omitted };
    errors.push(new GraphQLError(message, { extensions }));
  }
  return { ...result, errors };
}

/** The result that says why the budget stopped execution. Rethrows `error` if it did not. */
function stoppedResult(budget: Budget, caller: ResultMemory, error?: unknown): ExecutionResult {
  switch (budget.stopped) {
    case undefined:
      throw error;
    case "memory":
      return caller.tooLarge
        ? withoutData("inFlightBytes", caller.limits)
        : { errors: [overloaded()] };
    case "callerLeft": {
      const extensions = { code: "CLIENT_CLOSED_REQUEST" };
      return { errors: [new GraphQLError("The client has left.", { extensions })], data: null };
    }
    default:
      return withoutData(budget.stopped, caller.limits);
  }
}

/** Resolvers have run, so this is a result, with `data`, and not a refusal with status 400. */
export function withoutData(limit: LimitName, limits: Limits): ExecutionResult {
  const error = limitExceeded(limit, limits);
  delete error.extensions.http;
  return { errors: [error], data: null };
}
