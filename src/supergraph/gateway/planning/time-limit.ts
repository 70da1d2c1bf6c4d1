import { createContext, Script } from "node:vm";

const sandbox = createContext({}) as { work?: () => unknown };
const script = new Script("work()");

export class OutOfTime extends Error {}

/** An amount of time that several pieces of synchronous work share. */
export class TimeLimit {
  constructor(private remainingMs: number) {}

  /** At the limit, interrupts the work, skipping its `catch` and `finally`, and throws `OutOfTime`. */
  run<Result>(work: () => Result): Result {
    if (this.remainingMs <= 0) throw new OutOfTime();
    const start = performance.now();
    sandbox.work = work;
    try {
      return script.runInContext(sandbox, { timeout: Math.ceil(this.remainingMs) }) as Result;
    } catch (error) {
      const isTimeout = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      throw isTimeout ? new OutOfTime() : error;
    } finally {
      sandbox.work = undefined;
      this.remainingMs -= performance.now() - start;
    }
  }
}
