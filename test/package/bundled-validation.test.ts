import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createProject, repository, runCli } from "../cli/run-cli";

test("a bundle of subgraft/typed leaves out the rules of class-validator that nobody imports", async () => {
  const cwd = createProject({
    "subgraph.ts": `import { buildSubgraph, Query, Resolver } from "subgraft/typed";
      @Resolver() class Queries { @Query(() => String) hello() { return "Hello"; } }
      export default buildSubgraph({ name: "a", resolvers: [Queries] });`,
  });
  symlinkSync(
    join(repository, "node_modules/esbuild"),
    join(cwd, "node_modules/esbuild"),
    "junction",
  );
  expect(await runCli(["build", "subgraph.ts", "--out", "out/a.cjs"], { cwd })).toMatchObject({
    code: 0,
  });
  const bundle = readdirSync(join(cwd, "out")).find((file) => /js$/.test(file));
  const code = readFileSync(join(cwd, "out", bundle), "utf8");
  expect([
    code.includes("nestedValidation"),
    code.includes("must be a valid phone number"),
  ]).toEqual([true, false]);
});
