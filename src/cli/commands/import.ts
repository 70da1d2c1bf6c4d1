import { basename, join, parse, resolve } from "node:path";
import { defineCommand } from "../command";
import { UsageError } from "../../common/command-errors";
import { fetchSubgraphSdl } from "../fetch-schema";
import { displayUrl } from "../query-server";
import { headerOption, headersFor } from "../shared-options";
import { isHttpUrl } from "../../common/urls";
import { pathExists } from "../../common/files/file-stamp";
import { displayPath } from "../../common/files/display-path";
import { readTextFile } from "../../common/files/read-text-file";
import { importSubgraph } from "../../codegen/classes/import-subgraph";
import { projectStyle } from "../../codegen/project-style";
import { outputResult, printMessage } from "../../common/output";

export const importCommand = defineCommand({
  operands: { usage: "<schema.graphql | URL>", min: 1, max: 1 },
  options: {
    out: { value: "DIR", required: true, help: "Write subgraph.ts to this folder." },
    force: { help: "Replace subgraph.ts if it exists." },
    name: {
      value: "NAME",
      help: "The subgraph's name. Default: the name of the file, or else of DIR.",
    },
    header: headerOption,
  },
  async run({ operands: [source = ""], options }) {
    const target = join(options.out, "subgraph.ts");
    const headers = headersFor(source, options.header);
    const text = headers
      ? await fetchSubgraphSdl(source, { headers })
      : readTextFile(source, "the schema");
    const { code, notes } = await importSubgraph(text, {
      origin: isHttpUrl(source) ? displayUrl(source) : displayPath(source),
      names: options.name ? [options.name] : likelyNames(headers ? "" : source, options.out),
      style: await projectStyle(target),
    });
    // Checked last, so that a file saved while a slow server was answering is not lost.
    if (!options.force && pathExists(target))
      throw new UsageError(
        `${displayPath(target)} exists. Pass --force to replace it, or choose another --out.`,
      );
    outputResult(code, target);
    for (const note of notes) printMessage(`Note: ${note}`);
    if (code.includes("notImplemented("))
      printMessage("Next, write the resolvers: each one that is missing calls notImplemented.");
  },
});

function likelyNames(file: string, out: string): string[] {
  const specific = [parse(file).name, basename(resolve(out))].filter(
    (name) => !/^(schema|subgraph|index|src)$/i.test(name),
  );
  return [...specific, "subgraph"];
}
