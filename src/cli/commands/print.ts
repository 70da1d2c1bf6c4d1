import { defineCommand } from "../command";
import { loadEnvFiles } from "../env-files";
import { inspectModule } from "../../module-host/module-host";
import { outputResult } from "../../common/output";
import { printWarnings } from "../report";
import { envOptions } from "../shared-options";

export const print = defineCommand({
  operands: { usage: "<module>", min: 1, max: 1 },
  options: {
    out: { value: "FILE", help: "Write the schema to this file. Default: standard output." },
    ...envOptions,
  },
  async run({ operands: [module = ""], options }) {
    loadEnvFiles(options);
    const { name, sdl, warnings } = await inspectModule(module, { locate: false });
    printWarnings(name, warnings);
    outputResult(sdl, options.out);
  },
});
