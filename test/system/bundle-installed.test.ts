import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { launchDev } from "../cli/launch-dev";
import { askBundle } from "../cli/run-bundle";
import { createFolder, repository, writeFiles } from "../cli/run-cli";
import { nodeOfVersion, npmInstall, packTarball, sh, shellWith } from "./installing";
import { manifestOf } from "./toolchain";
import { versions } from "./versions";

const injected = `
import { buildSubgraph } from "subgraft";
import { container, injectable } from "tsyringe";
import { Query, Resolver } from "type-graphql";

@injectable() class Greeter { greet() { return "Hello"; } }
@injectable() @Resolver()
class Greetings {
  constructor(private readonly greeter: Greeter) {}
  @Query() greeting(): string { return this.greeter.greet(); }
}
export default buildSubgraph({
  name: "injected",
  resolvers: [Greetings],
  container: { get: (type) => container.resolve(type) },
});`;

const queries = {
  products: "{ __typename }",
  reviews: "{ reviews { body product { id } } }",
  injected: "{ greeting }",
};

/** The line that the manual gives. */
const peers = ["graphql@16", "graphql-scalars@1", "reflect-metadata", "type-graphql@2.0.0-rc.4"];

test("a CommonJS project installs on Node 20.19 with --engine-strict, and bundles answer as dev does without node_modules", async () => {
  const [node, tarball] = await Promise.all([nodeOfVersion(20), packTarball()]);
  const folder = join(createFolder({ "shop/README.md": "" }), "shop");
  const run = (...command) => sh(folder, command, node);
  const cli = join(folder, "node_modules/.bin/subgraft");
  expect(await run("node", "--version")).toMatch(/^v20\.19\./);

  await run("npm", "init", "--yes");
  await npmInstall(folder, ["--engine-strict", "--save-exact", tarball, ...peers], node);
  const before = manifestOf(folder).dependencies;
  await run("npx", "--no", "subgraft", "init");
  // Named without a version, a peer must not move to one that conflicts.
  const more = [`tsyringe@${versions.tsyringe}`, "graphql", "graphql-scalars", "type-graphql"];
  await npmInstall(
    folder,
    ["--engine-strict", "--strict-peer-deps", "--save-exact", ...more],
    node,
  );
  expect(manifestOf(folder).dependencies).toMatchObject(before);
  expect(manifestOf(folder).type).not.toBe("module");
  expect(await run("npm", "test")).toMatch(/pass 3\n. fail 0/);

  // Beside the project's subgraphs, the quick start's and one that injects, as ESM.
  cpSync(join(repository, "docs/examples/quick-start"), join(folder, "quick"), {
    recursive: true,
    filter: (path) => !path.endsWith("tsconfig.json"),
  });
  const names = Object.keys(queries);
  const subgraphs = Object.fromEntries(names.map((it) => [it, { schema: { module: `${it}.ts` } }]));
  writeFiles(folder, {
    "quick/package.json": { type: "module" },
    "quick/injected.ts": injected,
    "quick/supergraph.yaml": { subgraphs },
  });

  const command = [node, cli, "dev"];
  const dev = await launchDev(join(folder, "quick"), { command, env: shellWith(node) }).ready();
  const asked = Promise.all(names.map((name) => dev.ask(queries[name])));
  const answers = await asked.finally(() => dev.stop());
  expect(answers.map(({ errors }) => errors)).toEqual([undefined, undefined, undefined]);
  const sdls = await Promise.all(names.map((name) => run(cli, "print", `quick/${name}.ts`)));
  await Promise.all(
    names.map((name) => run(cli, "build", `quick/${name}.ts`, "--out", `out/${name}.mjs`)),
  );
  rmSync(join(folder, "node_modules"), { recursive: true });

  for (const [index, name] of names.entries()) {
    const asks = [queries[name], "{ _service { sdl } }"];
    const [answer, { data }] = await askBundle(folder, `out/${name}.mjs`, asks, node);
    expect(answer).toEqual(answers[index]);
    expect(data._service.sdl.trim()).toBe(sdls[index].trim());
  }
}, 600_000);
