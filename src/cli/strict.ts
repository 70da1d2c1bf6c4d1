import { ProblemsError } from "../module-host/problems";
import type { CompositionHint } from "../supergraph";

export const strictOption = {
  help: "Fail if one subgraph serves what another guards, and guards it less.",
} as const;

export function isGuardHint({ code }: CompositionHint): boolean {
  return code === "INCONSISTENT_GUARD";
}

/** What `--strict` asks for. */
export function assertConsistentGuards(hints: readonly CompositionHint[]): void {
  const problems = hints.filter(isGuardHint);
  if (problems.length === 0) return;
  const heading = "The subgraphs compose, but their guards differ, which --strict does not allow:";
  throw new ProblemsError(problems, [heading, ...problems.map(({ text }) => text)].join("\n\n"));
}
