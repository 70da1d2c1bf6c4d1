import type { GraphQLSchema } from "graphql";
import { findChanges, changeLevels } from "../check/find-changes";
import { findUses, type UsedChange } from "../check/find-uses";
import { readOperations } from "../check/read-operations";
import { defineCommand } from "../command";
import { loadEnvFiles } from "../env-files";
import { composeSubgraphsOf } from "../compose-config";
import type { SupergraphConfig } from "../config/config";
import { readConfig } from "../config/read-config";
import { messageOf, UsageError } from "../../common/command-errors";
import { counted, printMessage, printResult } from "../../common/output";
import { didYouMean } from "../../common/suggestions";
import { applyContract, isAssumption, isGuardHint } from "../../supergraph/internal";
import { readSchemaFile } from "../read-schema-file";
import { printAnnotation, printHint, reportAsJson } from "../report";
import { configOption, contractOptions, envOptions, reportOptions } from "../shared-options";

interface CheckedChange extends UsedChange {
  readonly accepted?: true;
}

export const check = defineCommand({
  options: {
    against: {
      value: "FILE",
      help: "An earlier supergraph, or the SDL of a plain schema. Default: the config's supergraph.",
    },
    config: configOption,
    operations: {
      value: "PATH",
      repeatable: true,
      help: "Fail only for changes that these documents or persisted-query manifests use.",
    },
    accept: {
      value: "NAME",
      repeatable: true,
      help: "Pass the breaking change of this name, such as Product.price.",
    },
    ...contractOptions,
    ...reportOptions,
    ...envOptions,
  },
  async run({ options }) {
    const compare = async () => {
      loadEnvFiles(options);
      const missing =
        'The option --against FILE is missing. It is needed unless the config has a "supergraph".';
      const config = await readConfig(options).catch((error: unknown) => {
        throw options.against || !(error instanceof UsageError)
          ? error
          : new UsageError(`${error.message}\n\n${missing}`);
      });
      const against = options.against ?? config.supergraph;
      if (against === undefined) throw new UsageError(missing);
      const earlier = readSchemaFile(against, "the earlier schema");
      const operations = options.operations.length > 0 && readOperations(options.operations);
      const { apiSchema, hints, warnings } = await composeSubgraphsOf(config, options);
      const before = await throughContract(earlier, config);
      const found = await findChanges(before, apiSchema);
      const used = operations ? findUses(found, operations, before, apiSchema) : found;
      const changes = accept(used, options.accept);
      changes.filter(fails).forEach(annotateChange);
      return { ok: !changes.some(fails), changes, hints, warnings };
    };
    if (options.json) return reportAsJson(compare);
    const { ok, changes, hints } = await compare();
    hints.filter((hint) => isGuardHint(hint) || isAssumption(hint)).forEach(printHint);
    printResult(describeChanges(changes));
    return ok ? 0 : 1;
  },
});

/** An earlier supergraph is seen through the same contract as the new one. */
async function throughContract(
  { apiSchema, sdl }: ReturnType<typeof readSchemaFile>,
  { contract }: SupergraphConfig,
): Promise<GraphQLSchema> {
  if (!contract || !sdl) return apiSchema;
  try {
    return (await applyContract(sdl, contract, true)).apiSchema;
  } catch (error) {
    throw new UsageError(
      `These tags make no contract of the earlier supergraph. ${messageOf(error)}`,
    );
  }
}

function accept(changes: readonly UsedChange[], names: readonly string[]): CheckedChange[] {
  const breaking = changes.filter(({ level }) => level === "breaking");
  const known = breaking.map(({ name }) => name);
  for (const name of names.filter((it) => !known.includes(it))) {
    printMessage(`Warning: --accept ${name} names no breaking change.${didYouMean(name, known)}`);
  }
  return changes.map((change) =>
    breaking.includes(change) && names.includes(change.name)
      ? { ...change, accepted: true }
      : change,
  );
}

function fails({ level, accepted, operations }: CheckedChange): boolean {
  return level === "breaking" && !accepted && operations?.length !== 0;
}

function annotateChange({ code, message, operations }: CheckedChange): void {
  if (!operations) printAnnotation("error", { code, message });
  for (const use of operations ?? []) {
    printAnnotation("error", { code, message: `${use.name}: ${message}`, location: use });
  }
}

function describeChanges(changes: readonly CheckedChange[]): string {
  const sections = changeLevels.flatMap((level) => {
    const lines = changes.filter((change) => change.level === level).map(describeChange);
    return lines.length > 0 ? [`${counted(lines.length, `${level} change`)}:`, ...lines, ""] : [];
  });
  return sections.join("\n") || "No changes for clients.";
}

function describeChange(change: CheckedChange): string {
  const { level, message, name, accepted, operations = [] } = change;
  const verdict = fails(change)
    ? `to pass it: --accept ${name}`
    : accepted
      ? "accepted"
      : "no operation uses it";
  return (
    [
      `  ${message}${level === "breaking" ? ` (${verdict})` : ""}`,
      ...operations.map((use) => `    ${use.name}  ${use.file}:${use.line}`),
    ]
      // A message may quote a multi-line description.
      .map((line) => line.replace(/\p{Cc}+/gu, " "))
      .join("\n")
  );
}
