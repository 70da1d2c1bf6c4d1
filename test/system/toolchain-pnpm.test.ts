import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, repository, writeFiles } from "../cli/run-cli";
import { describeToolchain, manifestOf } from "./toolchain";
import { versions } from "./versions";

describeToolchain({
  manager: "pnpm",
  major: 24,
  edit: "../../packages/names/index.ts",
  async init(run, tarball) {
    const root = createFolder({
      "package.json": { private: true },
      "pnpm-workspace.yaml": "packages:\n  - apps/*\n  - packages/*\n",
      "packages/names/package.json": { name: "names", type: "module", exports: "./index.ts" },
      // Node's own type stripping refuses an enum.
      "packages/names/index.ts": 'export enum Names { Shears = "Pruning shears" }',
      "apps/shop/package.json": {
        dependencies: { names: "workspace:*", subgraft: `link:${repository}` },
        devDependencies: { typescript: versions.typescript[7] },
      },
    });
    const project = join(root, "apps/shop");
    const printed = await run(project, "pnpm", "dlx", `--package=${tarball}`, "subgraft", "init");
    const resolver = join(project, "src/products/product-resolver.ts");
    const source = readFileSync(resolver, "utf8").replace('"Pruning shears"', "Names.Shears");
    writeFileSync(resolver, `import { Names } from "names";\n${source}`);
    return { project, printed };
  },
  more(current) {
    test("a linked checkout has given way to a packed copy, and TypeScript 7 has stayed", async () => {
      const { project, run } = current();
      expect(manifestOf(project).dependencies.subgraft).toMatch(/^file:vendor\//);
      expect(await run(project, "pnpm", "exec", "tsc", "--version")).toContain("Version 7.");
    });

    test("graphql 17, which pnpm installs against the peer range, is refused with the remedy", async () => {
      const { project, run } = current();
      await run(project, "pnpm", "add", `graphql@${versions.graphql[17]}`);
      writeFiles(project, {
        "a.mjs": 'import { buildSubgraph } from "subgraft"; await buildSubgraph({ name: "a" });',
      });
      for (const command of [
        ["pnpm", "run", "build"],
        ["node", "a.mjs"],
      ]) {
        await expect(run(project, ...command)).rejects.toThrow(
          /needs graphql 16, but 17\.[^]*graphql@16/,
        );
      }
    });
  },
});
