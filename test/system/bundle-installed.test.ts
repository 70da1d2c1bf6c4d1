import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { launchDev } from "../cli/launch-dev";
import { askBundle } from "../cli/run-bundle";
import { createFolder, repository, writeFiles } from "../cli/run-cli";
import { nodeOfVersion, npmInstall, packTarball, sh, shellWith } from "./installing";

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

test("a project installs on Node 20.19 with --engine-strict, and its bundles answer as dev does without node_modules", async () => {
  const [node, tarball] = await Promise.all([nodeOfVersion("20.19"), packTarball()]);
  const folder = createFolder();
  const run = (...command) => sh(folder, command, node);
  const cli = join(folder, "node_modules/.bin/subgraft");
  expect(await run("node", "--version")).toMatch(/^v20\.19\./);

  // The new project, and beside its subgraphs the quick start's and one that injects.
  await sh(folder, ["node", join(repository, "dist/cli/main.js"), "init"]);
  await npmInstall(folder, ["--engine-strict", tarball, "tsyringe"], node);
  cpSync(join(repository, "docs/examples/quick-start"), join(folder, "quick"), {
    recursive: true,
    filter: (path) => !path.endsWith("tsconfig.json"),
  });
  const names = Object.keys(queries);
  const subgraphs = Object.fromEntries(names.map((it) => [it, { schema: { module: `${it}.ts` } }]));
  writeFiles(folder, { "quick/injected.ts": injected, "quick/supergraph.yaml": { subgraphs } });

  const command = [node, cli, "dev"];
  const dev = await launchDev(join(folder, "quick"), { command, env: shellWith(node) }).ready();
  const asked = Promise.all(names.map((name) => dev.ask(queries[name])));
  const answers = await asked.finally(() => dev.stop());
  expect(answers.map(({ errors }) => errors)).toEqual([undefined, undefined, undefined]);
  const sdls = await Promise.all(names.map((name) => run(cli, "print", `quick/${name}.ts`)));
  await Promise.all([
    ...names.map((name) => run(cli, "build", `quick/${name}.ts`, "--out", `out/${name}.mjs`)),
    run("npm", "run", "build"),
  ]);
  rmSync(join(folder, "node_modules"), { recursive: true });

  for (const [index, name] of names.entries()) {
    const asks = [queries[name], "{ _service { sdl } }"];
    const [answer, { data }] = await askBundle(folder, `out/${name}.mjs`, asks, node);
    expect(answer).toEqual(answers[index]);
    expect(data._service.sdl.trim()).toBe(sdls[index].trim());
  }

  // The last stage of the Dockerfile, as commands.
  const dockerfile = readFileSync(join(folder, "Dockerfile"), "utf8");
  const copied = /^COPY --from=build \/app\/(\S+)/m.exec(dockerfile)[1];
  const image = createFolder();
  cpSync(join(folder, copied.replace("$SUBGRAPH", "reviews")), image, { recursive: true });
  const file = JSON.parse(/^CMD (.*)/m.exec(dockerfile)[1]).at(-1);
  const query = `{ reviews { product { id } } _entities(representations: [{ __typename: "Product", id: "1" }]) { ... on Product { reviews { rating } } } }`;
  const [{ data }] = await askBundle(image, file, [query], node);
  expect(data._entities).toEqual([{ reviews: [{ rating: 5 }, { rating: 4 }] }]);
  expect(data.reviews.map(({ product }) => product.id)).toEqual(["1", "1", "2"]);
}, 600_000);
