import { relative } from "node:path";
import { locationOf, type CallSite } from "../common/call-site";
import type { Element } from "../model/declarations";
import type { SourceLocation } from "../common/call-site";
import type { BuildProblemCode } from "./problem-codes";

/** One mistake in a subgraph. */
export interface BuildProblem {
  /** The kind of mistake. Codes never change. */
  readonly code: BuildProblemCode;
  /** What is wrong, and how to mend it. */
  readonly message: string;
  /** The schema coordinate, such as `Product.weight`, or `schema` for the subgraph as a whole. */
  readonly coordinate: string;
  /** Where the decorator or descriptor at fault is written, if that is known. */
  readonly location?: SourceLocation;
}

/** What `buildSubgraph` rejects with. Its message lists every problem. */
export class SubgraphBuildError extends Error {
  override readonly name = "SubgraphBuildError";
  /** Every mistake that was found. */
  readonly problems: readonly BuildProblem[];

  constructor(subgraphName: string, problems: readonly BuildProblem[]) {
    const count = problems.length === 1 ? "1 problem" : `${problems.length} problems`;
    super([`The subgraph "${subgraphName}" has ${count}:`, ...problems.map(format)].join("\n\n"));
    this.problems = problems;
    // The message has them already, and Node would print them again for an uncaught error.
    Object.defineProperty(this, "problems", { enumerable: false });
  }
}

function format({ code, message, coordinate, location }: BuildProblem): string {
  const place = location ? `${relative(process.cwd(), location.file)}:${location.line}  ` : "";
  return `${place}${coordinate}  [${code}]\n  ${message}`;
}

export type Subject = Pick<Element, "coordinate"> &
  Partial<Pick<Element, "origin" | "site" | "annotations">>;

export function siteOf(subject: Subject): CallSite | undefined {
  return subject.site ?? subject.annotations?.find((annotation) => annotation.site)?.site;
}

export class Problems {
  private readonly found = new Map<string, BuildProblem>();

  /** `at` is the decorator or descriptor call at fault, where that is not the subject itself. */
  report(
    code: BuildProblemCode,
    subject: Subject,
    text: string,
    at?: { readonly site?: CallSite },
  ): void {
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

  assertNone(subgraphName: string): void {
    if (this.found.size > 0) throw this.toError(subgraphName);
  }

  toError(subgraphName: string): SubgraphBuildError {
    return new SubgraphBuildError(subgraphName, [...this.found.values()]);
  }
}

export function messageOf(thrown: unknown): string {
  return String((thrown as Partial<Error> | null)?.message ?? thrown);
}
