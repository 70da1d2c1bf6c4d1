import { realpathSync } from "node:fs";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { assertNotInput } from "../../common/files/inputs";
import { writeFileAtomically } from "../../common/files/write-file-atomically";
import { printMessage } from "../../common/output";
import { bundle } from "../../module-host/bundle/bundle";
import { assertSameSchema, exportedSubgraph } from "../../module-host/bundle/verify";
import { assertModuleExists } from "../../module-host/module-host";
import { defineCommand } from "../command";
import { loadEnvFiles } from "../env-files";
import { printWarnings } from "../report";
import { envOptions } from "../shared-options";

export const build = defineCommand({
  operands: { usage: "<module>", min: 1, max: 1 },
  options: {
    out: {
      value: "FILE",
      required: true,
      help: "Write the bundle to this .mjs, .cjs or .js file.",
    },
    external: {
      value: "NAME",
      repeatable: true,
      help: "Do not bundle this package; load it from node_modules. Repeatable.",
    },
    ...envOptions,
  },
  async run({ operands: [module = ""], options }) {
    const { out, external } = options;
    loadEnvFiles(options);
    if (!/\.[cm]?js$/.test(out)) {
      throw new UsageError(`--out must end in .mjs, .cjs or .js, but is "${out}".`);
    }
    const path = external.find((name) => !/^(@[\w.-]+\/)?(\w[\w./-]*|\*)$/.test(name));
    if (path) throw new UsageError(`--external takes the name of a package, but got "${path}".`);
    assertModuleExists(module);
    const entry = realpathSync(module);

    const subgraph = await exportedSubgraph(entry);
    if (subgraph) printWarnings(subgraph.name, subgraph.warnings);
    const { code, sourceMap, licenses, warnings } = await bundle({
      entry,
      out,
      external,
      serves: subgraph !== undefined,
    });
    for (const warning of warnings) printMessage(`Warning: ${warning}`);

    // The bundle is written last, so that it changes only if everything else succeeded.
    const files = {
      [`${out}.LICENSES.txt`]: `${licenses}\n`,
      [`${out}.map`]: sourceMap,
      [out]: code,
    };
    Object.keys(files).forEach(assertNotInput);
    if (subgraph) await assertSameSchema(subgraph.sdl, code, out);
    for (const [file, text] of Object.entries(files)) writeFileAtomically(file, text);

    const size = `${(Buffer.byteLength(code) / 1e6).toFixed(2)} MB`;
    const role = subgraph
      ? `It serves the subgraph "${subgraph.name}".`
      : `${displayPath(module)} has no subgraph as its default export, so it runs as it is.`;
    printMessage(`Wrote ${displayPath(out)} (${size}), its source map and its licences. ${role}`);
  },
});
