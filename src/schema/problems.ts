import { locationOf, type CallSite } from "../common/call-site";
import type { Declaration } from "../model/declarations";
import {
  isWarningCode,
  type BuildErrorCode,
  type BuildProblemCode,
  type BuildWarningCode,
} from "../model/problem-codes";
import {
  formatProblems,
  howToAccept,
  type BuildProblem,
  type BuildWarning,
} from "../model/problems";
import type { BuildSubgraphOptions } from "./options";

/** What `buildSubgraph` rejects with. Its message lists every problem. */
export class SubgraphBuildError extends Error {
  override readonly name = "SubgraphBuildError";
  /** Every mistake that was found. */
  readonly problems: readonly BuildProblem[];

  constructor(subgraphName: string, problems: readonly BuildProblem[]) {
    const warning = problems.find(isWarning);
    super(formatProblems(subgraphName, problems) + (warning ? `\n\n${howToAccept(warning)}` : ""));
    this.problems = problems;
    // The message has them already, and Node would print them again for an uncaught error.
    Object.defineProperty(this, "problems", { enumerable: false });
  }
}

export type Subject = Pick<Declaration, "coordinate"> &
  Partial<Pick<Declaration, "origin" | "site" | "annotations">>;

/** The decorator or descriptor call that caused the problem, if that is not the subject itself. */
interface Cause {
  readonly site?: CallSite;
}

export function siteOf(subject: Subject): CallSite | undefined {
  return subject.site ?? subject.annotations?.find((annotation) => annotation.site)?.site;
}

export class Problems {
  private readonly found = new Map<string, BuildProblem>();

  constructor(private readonly options: BuildSubgraphOptions) {}

  /** An error, which fails the build. */
  report(code: BuildErrorCode, subject: Subject, text: string, at?: Cause): void {
    this.add(code, subject, text, at);
  }

  /** A likely mistake, which fails only a strict build. */
  warn(code: BuildWarningCode, subject: Subject, text: string, at?: Cause): void {
    this.add(code, subject, text, at);
  }

  /** Throws if there are errors, or any of the warnings that are given. */
  assertNone(alsoFatal: readonly BuildWarning[] = []): void {
    const fatal = [...[...this.found.values()].filter((it) => !isWarning(it)), ...alsoFatal];
    if (fatal.length > 0) throw new SubgraphBuildError(this.options.name, fatal);
  }

  /** Throws if the build fails, and otherwise gives the warnings that were not accepted. */
  conclude(): BuildWarning[] {
    const { strict, acceptWarnings } = this.options;
    const warnings = [...this.found.values()]
      .filter(isWarning)
      .filter(({ code, coordinate }) => !acceptWarnings?.[code]?.includes(coordinate));
    this.assertNone(strict ? warnings : []);
    return warnings;
  }

  private add(code: BuildProblemCode, subject: Subject, text: string, at?: Cause): void {
    const { coordinate, origin = coordinate } = subject;
    const message =
      origin === coordinate || text.includes(origin) ? text : `${text} (Declared as ${origin}.)`;
    const location = locationOf(at?.site ?? siteOf(subject));
    const problem = { code, message, coordinate, ...(location && { location }) };
    this.found.set(`${code} ${coordinate} ${message}`, problem);
  }
}

function isWarning(problem: BuildProblem): problem is BuildWarning {
  return isWarningCode(problem.code);
}
