import type { SourceLocation } from "../common/call-site";
import { type BuildProblem, formatProblem } from "../model/problems";
import type { CompositionProblem } from "../supergraph";
import { CommandError, SchemaError } from "../common/command-errors";

/** Something wrong with a subgraph or with the composition. `--json` prints it as it is. */
export type Problem = CompositionProblem;

/** A schema error with structured problems, for `--json`. */
export class ProblemsError extends SchemaError {
  constructor(
    readonly problems: readonly Problem[],
    message = problems.map(({ text }) => text).join("\n\n"),
  ) {
    super(message);
  }
}

/** Creates a problem in the same shape as a composition problem. */
export function problem(
  code: string,
  message: string,
  more: { text?: string; coordinate?: string; location?: SourceLocation } = {},
): Problem {
  return { code, message, subgraphs: [], places: [], text: message, ...more };
}

export function fromBuildProblem(found: BuildProblem): Problem {
  const { code, message, coordinate, location } = found;
  return problem(code, message, { text: formatProblem(found), coordinate, location });
}

export function problemsOf(error: CommandError): readonly Problem[] {
  if (error instanceof ProblemsError) return error.problems;
  return [problem(error.exitCode === 2 ? "WRONG_CALL" : "SCHEMA_UNAVAILABLE", error.message)];
}

/**
 * Runs `work`, and returns a `CommandError` instead of throwing it. Other errors are still thrown.
 */
export async function attempt<Result>(
  work: () => Result | Promise<Result>,
): Promise<Result | CommandError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CommandError) return error;
    throw error;
  }
}
