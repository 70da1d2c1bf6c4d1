import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, writeFiles } from "../cli/run-cli";
import { packTarball } from "./installing";
import { describeToolchain, manifestOf } from "./toolchain";
import { versions } from "./versions";

const kitTest = `
import { GraphQLError } from "graphql";
import { testSubgraph, testSupergraph } from "subgraft/testing";
import { buildSubgraph, Query, Resolver } from "subgraft/typed";
import { expect, test } from "vitest";
import products from "../src/products/subgraph.js";
import reviews from "../src/reviews/subgraph.js";

test("a supergraph answers", async () => {
  const graph = await testSupergraph([products, reviews]);
  const result = await graph.execute('{ product(id: "2") { name reviews { rating } } }');
  await graph.stop();
  expect(result.data).toEqual({ product: { name: "Grafting knife", reviews: [{ rating: 5 }] } });
});

test("an error keeps its code", async () => {
  @Resolver() class Failing {
    @Query(() => String) fail(): string { throw new GraphQLError("No", { extensions: { code: "NO" } }); }
  }
  const result = await testSubgraph(buildSubgraph({ name: "a", resolvers: [Failing] })).execute("{ fail }");
  expect(result.errors).toMatchObject([{ message: "No", extensions: { code: "NO" } }]);
});`;

const scalarTest = `
import { GraphQLScalarType } from "graphql";
import { testSubgraph } from "subgraft/testing";
import { buildSubgraph, Query, Resolver } from "subgraft/typed";
import { expect, test } from "vitest";

test("a scalar serializes", async () => {
  const Loud = new GraphQLScalarType({ name: "Loud", serialize: (it) => String(it).toUpperCase() });
  @Resolver() class Words { @Query(() => Loud) word() { return "hi"; } }
  const result = await testSubgraph(buildSubgraph({ name: "a", resolvers: [Words] })).execute("{ word }");
  expect(result).toEqual({ data: { word: "HI" } });
});`;

describeToolchain({
  manager: "npm",
  major: 26,
  edit: "src/products/product-resolver.ts",
  async init(run, tarball) {
    const folder = createFolder();
    const printed = await run(
      folder,
      "npx",
      "--yes",
      `--package=${tarball}`,
      "subgraft",
      "init",
      "shop",
    );
    return { project: join(folder, "shop"), printed };
  },
  more(current) {
    test("the project depends on the tarball, which brings none of the page's packages", async () => {
      const { project, has } = current();
      expect(manifestOf(project).dependencies.subgraft).toBe(`file:${await packTarball()}`);
      expect(["graphql", "react", "graphiql"].filter((it) => has(`node_modules/${it}`))).toEqual([
        "graphql",
      ]);
    });

    test("typecheck and compose work", async () => {
      const { project, script } = current();
      await script("typecheck");
      await script("compose");
      expect(readFileSync(join(project, "supergraph.graphql"), "utf8")).toContain("127.0.0.1:4002");
    });

    test("the test kit works under Vitest, and with a scalar once the message's line is in the config", async () => {
      const { project, run } = current();
      await run(
        project,
        "npm",
        "install",
        "--save-dev",
        `vitest@${versions.vitest}`,
        `vite@${versions.vite}`,
      );
      writeFiles(project, { "test/kit.spec.ts": kitTest, "test/scalar.spec.ts": scalarTest });
      const vitest = () => run(project, "node_modules/.bin/vitest", "run", ".spec.");

      const failure = await vitest().catch(({ message }) => message);
      expect(failure).toMatch(/FAIL .*a scalar serializes/);
      expect(failure).toMatch(/Tests +1 failed \| 2 passed/);
      expect(failure).toMatch(/stderr \| test\/kit\.spec\.ts.*\nsubgraft: two copies of graphql/);

      const [line] = /resolve: \{ alias: .*\] \}/.exec(failure);
      writeFiles(project, { "vitest.config.mjs": `export default { ${line} };` });
      const printed = await vitest();
      expect(printed).toMatch(/Tests +3 passed/);
      expect(printed).not.toMatch(/subgraft:|warn/i);
    });
  },
});
