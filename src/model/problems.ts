import { relative } from "node:path";
import type { SourceLocation } from "../common/call-site";
import type { BuildProblemCode, BuildWarningCode } from "./problem-codes";

/** One mistake in a subgraph. */
export interface BuildProblem {
  /** The kind of mistake. Codes never change. */
  readonly code: BuildProblemCode;
  /** What is wrong, and how to fix it. */
  readonly message: string;
  /** The schema coordinate, such as `Product.weight`, or `schema` for the subgraph as a whole. */
  readonly coordinate: string;
  /** The decorator or descriptor call that caused it, if that is known. */
  readonly location?: SourceLocation;
}

/** A likely mistake, which fails the build only under `strict`. It is plain data. */
export interface BuildWarning extends BuildProblem {
  /** The kind of mistake. Codes never change. */
  readonly code: BuildWarningCode;
}

/** One problem or warning, with its path relative to the working directory. */
export function formatProblem({ code, message, coordinate, location }: BuildProblem): string {
  const place = location ? `${relative(process.cwd(), location.file)}:${location.line}  ` : "";
  return `${place}${coordinate}  [${code}]\n  ${message}`;
}

export function formatProblems(
  subgraphName: string,
  problems: readonly BuildProblem[],
  noun = "problem",
): string {
  const count = `${problems.length} ${noun}${problems.length === 1 ? "" : "s"}`;
  const heading = `The subgraph "${subgraphName}" has ${count}:`;
  return [heading, ...problems.map(formatProblem)].join("\n\n");
}

/** A subgraph's warnings, ready to log, or undefined if it has none. */
export function formatWarnings(
  subgraphName: string,
  warnings: readonly BuildWarning[] = [],
): string | undefined {
  const [first] = warnings;
  return first && `${formatProblems(subgraphName, warnings, "warning")}\n\n${howToAccept(first)}`;
}

export function howToAccept({ code, coordinate }: BuildWarning): string {
  return `If a warning is about something that you intend, accept it in buildSubgraph, as in acceptWarnings: { ${code}: [${JSON.stringify(coordinate)}] }.`;
}
