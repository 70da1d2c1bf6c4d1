import { type Change, findChanges, changeLevels } from "../check/find-changes";
import { readBaseline } from "../check/read-baseline";
import { defineCommand } from "../command";
import { envOptions, loadEnvFiles } from "../env-files";
import { composeConfig } from "../compose-config";
import { configOption } from "../config/read-config";
import { jsonOption, reportAsJson } from "../json-report";
import { counted, printResult } from "../../common/output";
import { isGuardHint } from "../../supergraph/internal";
import { assertConsistentGuards, strictOption } from "../strict";
import { printHint } from "../warnings";

export const check = defineCommand({
  options: {
    against: {
      value: "FILE",
      required: true,
      help: "An earlier supergraph, or the SDL of a plain schema.",
    },
    config: configOption,
    json: jsonOption,
    strict: strictOption,
    ...envOptions,
  },
  async run({ options }) {
    const compare = async () => {
      loadEnvFiles(options);
      const before = readBaseline(options.against);
      const { apiSchema, hints, warnings } = await composeConfig(options.config);
      if (options.strict) assertConsistentGuards(hints);
      const changes = await findChanges(before, apiSchema);
      return { ok: !changes.some(({ level }) => level === "breaking"), changes, hints, warnings };
    };
    if (options.json) return reportAsJson(compare);
    const { ok, changes, hints } = await compare();
    hints.filter(isGuardHint).forEach(printHint);
    printResult(describeChanges(changes));
    return ok ? 0 : 1;
  },
});

function describeChanges(changes: readonly Change[]): string {
  const sections = changeLevels.flatMap((level) => {
    const lines = changes
      .filter((change) => change.level === level)
      // A message may quote a multi-line description.
      .map(({ message }) => `  ${message.replace(/\p{Cc}+/gu, " ")}`);
    return lines.length > 0 ? [`${counted(lines.length, `${level} change`)}:`, ...lines, ""] : [];
  });
  return sections.join("\n") || "No changes for clients.";
}
