import { ProblemsError } from "../module-host/problems";
import type { CompositionHint } from "../supergraph";
import { isGuardHint } from "../supergraph/internal";

export const strictOption = {
  help: "Fail if subgraphs apply different access rules to the same data.",
} as const;

/** Implements `--strict`. */
export function assertConsistentGuards(hints: readonly CompositionHint[]): void {
  const problems = hints.filter(isGuardHint);
  if (problems.length === 0) return;
  const heading = "The subgraphs compose, but their guards differ, which --strict does not allow:";
  throw new ProblemsError(problems, [heading, ...problems.map(({ text }) => text)].join("\n\n"));
}
