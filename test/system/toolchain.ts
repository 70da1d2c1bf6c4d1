// One scenario for every package manager: init, install, test, dev with a reload, build and the bundle.
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { launchDev } from "../cli/launch-dev";
import { askBundle } from "../cli/run-bundle";
import { createFolder } from "../cli/run-cli";
import { execute, nodeOfVersion, packTarball, shellWith, tool } from "./installing";

export const manifestOf = (project) =>
  JSON.parse(readFileSync(join(project, "package.json"), "utf8"));

/** What npm says of the machine's own .npmrc, or of others' packages, is not ours. */
const withoutOthers = (printed) =>
  printed.replace(/^npm warn (Unknown (user|global) config|deprecated) .*/gm, "");

/**
 * `init` makes the project and gives its folder. `edit` is a change after which the first product is
 * called "Secateurs". `more` adds tests, which get the project.
 */
export function describeToolchain({ manager, major, init, edit, more }) {
  let project, node, executables;
  async function run(cwd, ...command) {
    const { stdout, stderr } = await execute(cwd, command, ...executables);
    return withoutOthers(stdout + stderr);
  }
  async function script(name) {
    const printed = await run(project, manager, "run", name);
    expect(printed).not.toMatch(/warn|deprecat/i);
    return printed;
  }

  jest.setTimeout(600_000);
  let started, installed;
  beforeAll(async () => {
    let tarball, executable;
    [executable, node, tarball] = await Promise.all([
      tool(manager),
      nodeOfVersion(major),
      packTarball(),
    ]);
    executables = [executable, node];
    ({ project, printed: started } = await init(run, tarball));
    installed = await run(project, manager, "install");
  });

  describe(`${manager} on Node ${major}`, () => {
    test("init names the next steps, and the install lacks no peer, engine or approval", async () => {
      expect(await run(project, "node", "--version")).toMatch(`v${major}.`);
      expect(started).toContain(`  ${manager} install\n  ${manager} run dev\n`);
      expect(installed).not.toMatch(/npm warn|peer|engine|ignored build/i);
    });

    test("the project's tests pass", async () => {
      expect(await script("test")).toMatch(/pass 3\n. fail 0/);
    });

    test("dev serves the supergraph and its page, and reloads", async () => {
      const command = [manager, "run", "dev", ...(manager === "npm" ? ["--"] : [])];
      const dev = await launchDev(project, { command, env: shellWith(...executables) }).ready(
        120_000,
      );
      try {
        const knife = { name: "Grafting knife", reviews: [{ rating: 5 }] };
        const products = (name) => [{ name, reviews: [{ rating: 5 }, { rating: 4 }] }, knife];
        const query = "{ products { name reviews { rating } } }";
        expect(await dev.ask(query)).toEqual({ data: { products: products("Pruning shears") } });
        const { data } = await dev.ask("{ reviews { product { name } } }");
        expect(data.reviews[2].product.name).toBe(knife.name);
        const page = await fetch(new URL("/__subgraft/page.js", dev.url), { method: "HEAD" });
        expect(page.status).toBe(200);

        dev.edit(edit, "Pruning shears", "Secateurs");
        await dev.answers(query, { products: products("Secateurs") });
        expect(withoutOthers(dev.stdout + dev.stderr)).not.toMatch(/warn|deprecat/i);
      } finally {
        await dev.stop();
      }
    });

    test("the bundles answer alone, copied as the Dockerfile copies them", async () => {
      await script("build");
      const dockerfile = readFileSync(join(project, "Dockerfile"), "utf8");
      const copied = /^COPY --from=build \/app\/(\S+)/m.exec(dockerfile)[1];
      const file = JSON.parse(/^CMD (.*)/m.exec(dockerfile)[1]).at(-1);
      async function ask(name, query) {
        const image = createFolder();
        cpSync(join(project, copied.replace("$SUBGRAPH", name)), image, { recursive: true });
        return (await askBundle(image, file, [query], node))[0].data;
      }
      expect(await ask("products", '{ product(id: "1") { name } }')).toEqual({
        product: { name: "Secateurs" },
      });
      const product = '{ __typename: "Product", id: "1" }';
      expect(
        await ask(
          "reviews",
          `{ reviews { product { id } } _entities(representations: [${product}]) { ... on Product { reviews { rating } } } }`,
        ),
      ).toEqual({
        reviews: ["1", "1", "2"].map((id) => ({ product: { id } })),
        _entities: [{ reviews: [{ rating: 5 }, { rating: 4 }] }],
      });
    });

    more?.(() => ({ project, run, script, has: (path) => existsSync(join(project, path)) }));
  });
}
