import { join } from "node:path";
import { createFolder } from "../cli/run-cli";
import { describeToolchain } from "./toolchain";

describeToolchain({
  manager: "yarn",
  major: 26,
  edit: "src/products/product-resolver.ts",
  async init(run, tarball) {
    const folder = createFolder();
    const printed = await run(
      folder,
      "yarn",
      "dlx",
      "--package",
      `subgraft@file:${tarball}`,
      "subgraft",
      "init",
      "shop",
    );
    return { project: join(folder, "shop"), printed };
  },
  more(current) {
    test("the install is Plug'n'Play", () => {
      expect([".pnp.cjs", "node_modules"].filter(current().has)).toEqual([".pnp.cjs"]);
    });
  },
});
