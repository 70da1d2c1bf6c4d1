import { readFileSync } from "node:fs";
import { join } from "node:path";
import { printSchema } from "graphql";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import ts from "typescript";
import { createFolder, repository, runCli } from "../cli/run-cli";

const sdl = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@inaccessible"])
  type Query { find(by: By!): Point, cost: Int @inaccessible } scalar Point input By @oneOf { id: ID, name: String }`;
const operation = "query Find($by: By!) { find(by: $by) }";
let cwd, gateway;
const client = (...args) => runCli(["client", ...args], { cwd });

beforeAll(async () => {
  const supergraph = await composeSupergraph([{ name: "a", sdl, url: "http://127.0.0.1:1" }]);
  gateway = await serveGateway(supergraph, { port: 0, introspection: true, stopOnSignals: false });
  cwd = createFolder({
    "package.json": { type: "module" },
    "tsconfig.json": readFileSync(join(repository, "src/cli/init/template/tsconfig.json"), "utf8"),
    "supergraph.graphql": supergraph.sdl,
    "plain.graphql": printSchema(supergraph.apiSchema),
    "cost.graphql": "query Cost { cost }",
    "src/a.graphql": operation,
    "src/b.graphql": `# The same again.\n${operation}`,
    "src/point.ts":
      "export const point = { decode: (it: string) => [it], encode: (it: string[]) => it[0] };",
    "src/use.ts": `import type { By } from "./operations.js";
      export const one: By = { id: "1" };
      // @ts-expect-error It is a @oneOf input.
      export const two: By = { id: "1", name: "a" };`,
  });
});
afterAll(() => gateway.stop());

test("a supergraph, a plain schema and a URL give one file, with a repeated operation once", async () => {
  const results = [];
  for (const schema of ["supergraph.graphql", "plain.graphql", gateway.url]) {
    results.push(await client("src", "--schema", schema, "--out", "-"));
  }
  expect(results[0]).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("Checked 1 operation "),
  });
  expect(results).toEqual([results[0], results[0], results[0]]);
}, 120_000);

test("an inaccessible field of a supergraph is explained", async () => {
  const { code, stderr } = await client(
    "cost.graphql",
    "--schema",
    "supergraph.graphql",
    "--out",
    "-",
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining("Query.cost is inaccessible")]);
});

test("in init's project, a codec without an extension compiles, and @oneOf takes one field", async () => {
  await client(
    "src",
    "--schema",
    "supergraph.graphql",
    "--scalar",
    "Point=./point#point",
    "--out",
    "src/operations.ts",
  );
  const { config } = ts.readConfigFile(join(cwd, "tsconfig.json"), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, cwd);
  const found = ts.getPreEmitDiagnostics(ts.createProgram(fileNames, { ...options, types: [] }));
  expect(found.map(({ messageText }) => messageText)).toEqual([]);
}, 120_000);
