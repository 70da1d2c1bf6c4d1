import { locationOf, type CallSite } from "../common/call-site";
import type { Declaration } from "../model/declarations";
import {
  isWarningCode,
  type AcceptedWarnings,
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

/** What a build does with warnings. */
interface WarningPolicy {
  readonly name: string;
  readonly strict?: boolean;
  readonly acceptWarnings?: AcceptedWarnings;
}

export function siteOf(subject: Subject): CallSite | undefined {
  return subject.site ?? subject.annotations?.find((annotation) => annotation.site)?.site;
}

export class Problems {
  private readonly found = new Map<string, BuildProblem>();

  /** An error, which fails the build. */
  report(code: BuildErrorCode, subject: Subject, text: string, at?: Cause): void {
    this.add(code, subject, text, at);
  }

  /** A likely mistake, which fails only a strict build. */
  warn(code: BuildWarningCode, subject: Subject, text: string, at?: Cause): void {
    this.add(code, subject, text, at);
  }

  assertNone(subgraphName: string): void {
    if (this.errors().length > 0) throw this.toError(subgraphName);
  }

  toError(subgraphName: string): SubgraphBuildError {
    return new SubgraphBuildError(subgraphName, this.errors());
  }

  /** Throws if the build fails, and otherwise gives the warnings that were not accepted. */
  conclude({ name, strict, acceptWarnings }: WarningPolicy): BuildWarning[] {
    const warnings = [...this.found.values()]
      .filter(isWarning)
      .filter(({ code, coordinate }) => !acceptWarnings?.[code]?.includes(coordinate));
    const fatal = [...this.errors(), ...(strict ? warnings : [])];
    if (fatal.length > 0) throw new SubgraphBuildError(name, fatal);
    return warnings;
  }

  private errors(): BuildProblem[] {
    return [...this.found.values()].filter((problem) => !isWarning(problem));
  }

  private add(code: BuildProblemCode, subject: Subject, text: string, at?: Cause): void {
    const { coordinate, origin = coordinate } = subject;
    const message =
      origin === coordinate || text.includes(origin) ? text : `${text} (Declared as ${origin}.)`;
    const location = locationOf(at?.site ?? siteOf(subject));
    this.found.set(`${code} ${coordinate} ${message}`, {
      code,
      message,
      coordinate,
      ...(location && { location }),
    });
  }
}

function isWarning(problem: BuildProblem): problem is BuildWarning {
  return isWarningCode(problem.code);
}
