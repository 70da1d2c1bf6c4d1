import { availableParallelism } from "node:os";
import {
  applyContract,
  composeSupergraph,
  CompositionError,
  type SubgraphSource,
  type Supergraph,
} from "../supergraph/internal";
import type { SubgraphConfig, SupergraphConfig } from "./config/config";
import { assertWithinVersion } from "./config/federation-version";
import { readConfig } from "./config/read-config";
import { CommandError, UsageError } from "../common/command-errors";
import { attempt, type Problem, ProblemsError, problemsOf } from "../module-host/problems";
import { type LoadedSubgraph, loadSubgraph } from "./load-subgraph";
import { printWarnings, warningsOf } from "./warnings";

export interface ComposedConfig extends Supergraph {
  /** The modules' build warnings, which have already been printed. */
  readonly warnings: readonly Problem[];
}

/** Each module needs its own process, and a large supergraph has dozens of modules. */
const maxConcurrentLoads = Math.max(4, availableParallelism());

/** The supergraph of the config that `--config` names. */
export async function composeConfig(option: string | undefined): Promise<ComposedConfig> {
  return composeSubgraphsOf(await readConfig(option));
}

export async function composeSubgraphsOf(config: SupergraphConfig): Promise<ComposedConfig> {
  const subgraphs = await loadSubgraphs(config.subgraphs);
  for (const { name, warnings } of subgraphs) printWarnings(name, warnings);
  return { ...(await composeSources(subgraphs, config)), warnings: warningsOf(subgraphs) };
}

export async function composeSources(
  sources: readonly SubgraphSource[],
  { federation, contract }: Pick<SupergraphConfig, "federation" | "contract">,
): Promise<Supergraph> {
  if (federation) assertWithinVersion(sources, federation);
  try {
    const supergraph = await composeSupergraph(sources);
    return { ...supergraph, ...(contract && (await applyContract(supergraph.sdl, contract))) };
  } catch (error) {
    if (error instanceof RangeError) throw new UsageError(error.message);
    if (!(error instanceof CompositionError)) throw error;
    throw new ProblemsError(error.problems, error.message);
  }
}

/** Combines the errors of several subgraphs. The result is a `UsageError` if any of them is. */
export function combineErrors(failures: ReadonlyMap<string, CommandError>): CommandError {
  const all = [...failures];
  const message = all.map(([name, error]) => formatSubgraphError(name, error)).join("\n\n");
  if (all.some(([, error]) => error instanceof UsageError)) return new UsageError(message);
  const problems = all.flatMap(([name, error]) =>
    problemsOf(error).map((problem) => ({ ...problem, subgraphs: [name] })),
  );
  return new ProblemsError(problems, message);
}

export function formatSubgraphError(subgraph: string, { message }: CommandError): string {
  return `[${subgraph}] ${message}`;
}

async function loadSubgraphs(configs: readonly SubgraphConfig[]): Promise<LoadedSubgraph[]> {
  const outcomes: (LoadedSubgraph | CommandError)[] = [];
  const waiting = configs.entries();
  const readers = Array.from({ length: maxConcurrentLoads }, async () => {
    for (const [index, config] of waiting)
      outcomes[index] = await attempt(() => loadSubgraph(config));
  });
  await Promise.all(readers);

  const sources: LoadedSubgraph[] = [];
  const failures = new Map<string, CommandError>();
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome instanceof CommandError) failures.set(configs[index]!.name, outcome);
    else sources.push(outcome);
  }
  if (failures.size > 0) throw combineErrors(failures);
  return sources;
}
