import { availableParallelism } from "node:os";
import {
  applyContract,
  composeSupergraph,
  CompositionError,
  isGuardHint,
  type Supergraph,
} from "../supergraph/internal";
import type { SubgraphConfig, SupergraphConfig } from "./config/config";
import { assertWithinVersion } from "./config/federation-version";
import { readConfig } from "./config/read-config";
import { CommandError, UsageError } from "../common/command-errors";
import { attempt, type Problem, ProblemsError, problemsOf } from "../module-host/problems";
import { type LoadedSubgraph, loadSubgraph } from "./load-subgraph";
import { printWarnings, warningsOf } from "./report";

export interface ComposedConfig extends Supergraph {
  /** The modules' build warnings, which have already been printed. */
  readonly warnings: readonly Problem[];
}

export interface SubgraphFailure {
  readonly name: string;
  readonly failure: CommandError;
}

/** Each module needs its own process, and a large supergraph has dozens of modules. */
const maxConcurrentLoads = Math.max(4, availableParallelism());

/** The supergraph of the config that `--config` names. */
export async function composeConfig(config: string | undefined): Promise<ComposedConfig> {
  return composeSubgraphsOf(await readConfig({ config }));
}

export async function composeSubgraphsOf(
  config: SupergraphConfig,
  { strict = false } = {},
): Promise<ComposedConfig> {
  const subgraphs = await loadSubgraphs(config.subgraphs);
  for (const { name, warnings } of subgraphs) printWarnings(name, warnings);
  const supergraph = await composeSources(subgraphs, config);
  const problems = strict ? supergraph.hints.filter(isGuardHint) : [];
  if (problems.length === 0) return { ...supergraph, warnings: warningsOf(subgraphs) };
  const heading = "The subgraphs compose, but their guards differ, which --strict does not allow:";
  throw new ProblemsError(problems, [heading, ...problems.map(({ text }) => text)].join("\n\n"));
}

export async function composeSources(
  subgraphs: readonly LoadedSubgraph[],
  { federation, contract }: Pick<SupergraphConfig, "federation" | "contract">,
): Promise<Supergraph> {
  const sources = subgraphs.map(({ places, ...source }) => {
    const located = new Map(places);
    return { ...source, locate: places && ((coordinate: string) => located.get(coordinate)) };
  });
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

/** The result is a `UsageError` if any of the failures is. */
export function combineFailures(all: readonly SubgraphFailure[]): CommandError {
  const message = all.map(formatFailure).join("\n\n");
  if (all.some(({ failure }) => failure instanceof UsageError)) return new UsageError(message);
  const problems = all.flatMap(({ name, failure }) =>
    problemsOf(failure).map((problem) => ({ ...problem, subgraphs: [name] })),
  );
  return new ProblemsError(problems, message);
}

export function formatFailure({ name, failure }: SubgraphFailure): string {
  return `[${name}] ${failure.message}`;
}

async function loadSubgraphs(configs: readonly SubgraphConfig[]): Promise<LoadedSubgraph[]> {
  const outcomes: (LoadedSubgraph | CommandError)[] = [];
  const waiting = configs.entries();
  const readers = Array.from({ length: maxConcurrentLoads }, async () => {
    for (const [index, config] of waiting)
      outcomes[index] = await attempt(() => loadSubgraph(config));
  });
  await Promise.all(readers);

  const failures = outcomes.flatMap((failure, index) =>
    failure instanceof CommandError ? { name: configs[index]!.name, failure } : [],
  );
  if (failures.length > 0) throw combineFailures(failures);
  return outcomes as LoadedSubgraph[];
}
