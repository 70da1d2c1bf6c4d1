import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { composeConfig } from "../../src/cli/compose-config";
import { writeFileAtomically } from "../../src/common/files/write-file-atomically";
import { products, productSdl, stackFrame } from "./modules";
import { createFolder, createProject, runCli } from "./run-cli";
import { remoteSubgraph } from "./run-dev";

const config = `subgraphs:
  products: { routing_url: "http://products", schema: { module: products.ts } }
  stock: { schema: { file: stock.graphql } }
`;

test("composes a module, a file and a running subgraph", async () => {
  const remote = await remoteSubgraph("far");
  const cwd = createProject({
    "products.ts": products,
    "stock.graphql": productSdl("inStock: Boolean"),
  });
  const input = `${config}  far:
    schema: { subgraph_url: "${remote.url}", introspection_headers: { x-key: "\${env.KEY}" } }`;
  const args = ["compose", "--config", "-", "--out", "out/supergraph.graphql"];
  const { code, stdout, stderr } = await runCli(args, { cwd, input, env: { KEY: "k" } });
  expect({ code, stdout }).toEqual({ code: 0, stdout: "" });
  expect(stderr).toContain('The subgraph "stock" has no routing_url');

  const sdl = readFileSync(join(cwd, "out/supergraph.graphql"), "utf8");
  expect(sdl).toContain('@join__graph(name: "products", url: "http://products")');
  expect(sdl).toContain(`@join__graph(name: "far", url: "${remote.url}")`);
  expect(sdl).toContain("inStock: Boolean @join__field(graph: STOCK)");
  expect(remote.headers).toMatchObject([{ "x-key": "k" }]);
});

test("--json gives each place of a composition error, and --out keeps its old text", async () => {
  const cwd = createProject({
    "supergraph.yaml": config,
    "products.ts": products,
    "stock.graphql": productSdl("name: String!"),
    "out.graphql": "old",
  });
  const { code, stdout } = await runCli(["compose", "--json", "--out", "out.graphql"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    problems: [
      {
        code: "INVALID_FIELD_SHARING",
        coordinate: "Product.name",
        remedy: expect.stringContaining("@Shareable()"),
        places: [
          { subgraph: "products", location: { file: join(cwd, "products.ts"), line: 10 } },
          { subgraph: "stock", location: { file: join(cwd, "stock.graphql"), line: 5 } },
        ],
      },
    ],
  });
  expect(code).toBe(1);
  expect(readFileSync(join(cwd, "out.graphql"), "utf8")).toBe("old");
});

test("--json gives the supergraph and its hints, or a usage error", async () => {
  const cwd = createFolder({
    "supergraph.yaml": `subgraphs:
      a: { schema: { sdl: "type Query { a: V } type V { x: ID }" } }
      b: { schema: { sdl: "type Query { b: V } type V { x: ID! }" } }`,
  });
  const good = await runCli(["compose", "--json"], { cwd });
  expect(JSON.parse(good.stdout)).toMatchObject({
    ok: true,
    supergraph: expect.stringContaining("join__Graph"),
    hints: [{ code: "INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE", level: "info" }],
    problems: [],
  });
  expect(good.code).toBe(0);

  const bad = await runCli(["compose", "--json", "--out", "supergraph.yaml"], { cwd });
  expect(JSON.parse(bad.stdout)).toMatchObject({ ok: false, problems: [{ code: "WRONG_CALL" }] });
  expect(bad.code).toBe(2);
});

test("reports every subgraph that cannot be had", async () => {
  const cwd = createProject({ "supergraph.yaml": config, "products.ts": 'throw new Error("no");' });
  const { code, stderr } = await runCli(["compose"], { cwd });
  expect(stderr).toMatch(/\[products\] products\.ts failed to load[^]*\[stock\] Cannot read the/);
  expect(stderr).not.toMatch(stackFrame);
  expect(code).toBe(2);
});

test.each([
  ["=2.5.0", "2.5", undefined],
  ["2", "2.12", undefined],
  ["=2.9.0", "2.10", /links Federation 2\.10, but the config's federation_version is 2\.9/],
  ["1", "2.0", /links Federation 2\.0, but the config's federation_version is 1/],
])("federation_version %s, with a subgraph that links %s", async (pin, linked, refusal) => {
  const folder = createFolder({
    "s.yaml": `federation_version: ${pin}\nsubgraphs: { a: { schema: { file: a.graphql } } }`,
    "a.graphql": `${productSdl("", linked)} type Query { a: Product }`,
  });
  const composed = composeConfig(join(folder, "s.yaml"));
  if (refusal) await expect(composed).rejects.toThrow(refusal);
  else expect((await composed).apiSchema.getType("Product")).toBeDefined();
});

test("--out is written through a link, keeps its mode and leaves no draft", () => {
  const folder = createFolder({ real: "old" });
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  chmodSync(real, 0o640);
  // Windows keeps only whether a file can be written.
  const { mode } = statSync(real);
  symlinkSync(real, link);
  writeFileAtomically(link, "new");
  expect(readFileSync(real, "utf8")).toBe("new");
  expect([lstatSync(link).isSymbolicLink(), statSync(real).mode]).toEqual([true, mode]);
  expect(readdirSync(folder).sort()).toEqual(["link", "real"]);
  expect(() => writeFileAtomically(folder, "new")).toThrow("it is a folder, not a file");
});
