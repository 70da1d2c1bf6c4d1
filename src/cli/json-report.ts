import { CommandError } from "../common/command-errors";
import { printResult } from "../common/output";
import { attempt, problemsOf } from "../module-host/problems";
import { printAnnotation } from "./annotations";

export const jsonOption = {
  help: "Print the result and any problems as JSON.",
} as const;

/** Prints one JSON object on success or failure, and returns the exit code. */
export async function reportAsJson(work: () => Promise<{ ok: boolean }>): Promise<number> {
  const outcome = await attempt(work);
  const failed = outcome instanceof CommandError;
  const report = failed
    ? { ok: false, problems: problemsOf(outcome) }
    : { ...outcome, problems: [] };
  for (const problem of report.problems) printAnnotation("error", problem);
  printResult(JSON.stringify(report, undefined, 2));
  return failed ? outcome.exitCode : report.ok ? 0 : 1;
}
