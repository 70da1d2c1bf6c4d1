import { createContext, Script } from "node:vm";

const sandbox = createContext({}) as { work?: () => unknown };
const script = new Script("work()");

export const timedOut = Symbol("timed out");

/** Interrupts synchronous work at the timeout, skipping its `catch` and `finally` blocks. */
export function withTimeLimit<Result>(
  timeout: number,
  work: () => Result,
): Result | typeof timedOut {
  sandbox.work = work;
  try {
    return script.runInContext(sandbox, { timeout: Math.ceil(timeout) }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return timedOut;
    throw error;
  } finally {
    sandbox.work = undefined;
  }
}
