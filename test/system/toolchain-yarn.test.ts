import { join } from "node:path";
import { createFolder } from "../cli/run-cli";
import { execute, nodeOfVersion, tool } from "./installing";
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

    // Each of them chains module hooks in another way.
    test.each([20, 22, 24])("the command loads a subgraph on Node %i too", async (major) => {
      const command = ["yarn", "subgraft", "print", "src/products/subgraph.ts"];
      const executables = [await tool("yarn"), await nodeOfVersion(major)];
      expect(await execute(current().project, command, ...executables)).toEqual({
        stdout: expect.stringContaining("type Product @key"),
        stderr: "",
      });
    });
  },
});
