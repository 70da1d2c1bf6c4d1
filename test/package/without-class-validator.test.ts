import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createFolder, repository } from "../cli/run-cli";

test("a subgraph with inputs runs and is bundled where class-validator is not installed", () => {
  const cwd = createFolder({
    "subgraph.ts": `import { graphql } from "graphql";
      import { Arg, buildSubgraph, Field, InputType, Query, Resolver } from "subgraft/typed";
      @InputType() class Input { @Field(() => String) name!: string; }
      @Resolver() class Queries { @Query(() => String) hello(@Arg("input", () => Input) input: Input) { return input.name; } }
      buildSubgraph({ name: "a", resolvers: [Queries] })
        .then(({ schema }) => graphql({ schema, source: '{ hello(input: { name: "Al" }) }' }))
        .then((result) => console.log(JSON.stringify(result)));`,
  });
  const modules = join(cwd, "node_modules");
  mkdirSync(modules);
  // A link would lead these two back to a folder that has it.
  for (const path of ["dist", "package.json"])
    cpSync(join(repository, path), join(modules, "subgraft", path), { recursive: true });
  for (const name of readdirSync(join(repository, "node_modules"))) {
    const installed = join(repository, "node_modules", name);
    if (name === "type-graphql") cpSync(installed, join(modules, name), { recursive: true });
    else if (name !== "class-validator" && !name.startsWith("."))
      symlinkSync(installed, join(modules, name), "junction");
  }
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  node(join(modules, "subgraft/dist/cli/main.js"), "build", "subgraph.ts", "--out", "out/a.cjs");
  expect(JSON.parse(node("out/a.cjs"))).toEqual({ data: { hello: "Al" } });
});
