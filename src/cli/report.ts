// How warnings and problems are shown: as text, as JSON, and as annotations in GitHub Actions.
import { relative, resolve } from "node:path";
import { CommandError } from "../common/command-errors";
import { printMessage, printResult } from "../common/output";
import { type BuildWarning, formatWarnings } from "../model/problems";
import { attempt, fromBuildProblem, type Problem, problemsOf } from "../module-host/problems";
import type { CompositionHint } from "../supergraph";
import type { LoadedSubgraph } from "./load-subgraph";

interface Annotation {
  readonly code: string;
  readonly message: string;
  readonly location?: { readonly file: string; readonly line: number };
}

export function printWarnings(subgraph: string, warnings: readonly BuildWarning[] = []): void {
  const text = formatWarnings(subgraph, warnings);
  if (text) printMessage(`${text}\n\n`);
  for (const warning of warnings) printAnnotation("warning", warning);
}

export function printHint(hint: CompositionHint): void {
  printMessage(`Hint: ${hint.text}\n\n`);
  if (hint.level === "warn") printAnnotation("warning", hint);
}

/** The warnings of the subgraphs' builds, in the shape that `--json` gives to problems. */
export function warningsOf(subgraphs: readonly LoadedSubgraph[]): Problem[] {
  return subgraphs.flatMap(({ name, warnings = [] }) =>
    warnings.map((warning) => ({ ...fromBuildProblem(warning), subgraphs: [name] })),
  );
}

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

/** Under GitHub Actions, shows a problem beside its line. The runner reads standard error too. */
export function printAnnotation(
  level: "error" | "warning",
  { code, message, location }: Annotation,
): void {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE = "." } = process.env;
  if (GITHUB_ACTIONS !== "true") return;
  const property = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);
  const file = location && relative(GITHUB_WORKSPACE, resolve(location.file)).replaceAll("\\", "/");
  const place = location ? `file=${property(file!)},line=${location.line},` : "";
  const text = message.replace(/[%\r\n]/g, encodeURIComponent).replace(/\p{Cc}/gu, " ");
  printMessage(`::${level} ${place}title=${property(code)}::${text}`);
}
