import { printMessage } from "../common/output";
import { type BuildWarning, formatWarnings } from "../model/problems";
import { fromBuildProblem, type Problem } from "../module-host/problems";
import type { CompositionHint } from "../supergraph";
import { printAnnotation } from "./annotations";
import type { LoadedSubgraph } from "./load-subgraph";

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
