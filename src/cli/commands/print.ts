import { defineCommand } from "../command";
import { assertNotInput } from "../../common/files/assert-not-input";
import { inspectModule } from "../../module-host/module-host";
import { deliverResult } from "../../common/output";

export const print = defineCommand({
  operands: { usage: "<module>", min: 1, max: 1 },
  options: {
    out: { value: "FILE", help: "Write the schema to this file. Default: standard output." },
  },
  async run({ operands: [module = ""], options }) {
    assertNotInput(options.out, [module]);
    const { sdl } = await inspectModule(module);
    deliverResult(sdl, options.out);
  },
});
