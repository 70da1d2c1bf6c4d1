import { linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { answering, tsconfig } from "./modules";
import { createProject, runCli } from "./run-cli";

const files = {
  "package.json": "{}",
  "tsconfig.json": JSON.stringify(tsconfig()),
  "a.ts": answering("word", 'import { word } from "./word"; import type { T } from "./types";'),
  "word.ts": 'export { word } from "./word.json";',
  "word.json": '{ "word": "hello" }',
  "types.ts": "export type T = string;",
  "money.ts": "export const codec = {};",
  "b.graphql": "scalar Money type Query { b: Money }",
  "url.txt": "http://localhost:4002",
  "op.graphql": "query B { b }",
  "supergraph.yaml": `subgraphs:
    a: { routing_url: "http://localhost:4001", schema: { module: ./a.ts } }
    b: { routing_url: "\${file.url.txt}", schema: { file: ./b.graphql } }`,
  "sdl.yaml": 'subgraphs: { b: { routing_url: "${file.url.txt}", schema: { file: ./b.graphql } } }',
};
const client = "client op.graphql";

test.each([
  "print a.ts --out word.json",
  "print a.ts --out types.ts",
  "compose --out word.ts",
  "compose --config sdl.yaml --out url.txt",
  "compose --config sdl.yaml --out hard.graphql",
  `${client} --out a.ts --manifest new.json`,
  `${client} --out new.ts --manifest tsconfig.json`,
  `${client} --config sdl.yaml --out subgraph.ts`,
  `${client} --config sdl.yaml --out money.ts --scalar Money=./money.js#codec`,
  "import b.graphql --out . --force",
])("%s overwrites nothing", async (command) => {
  const cwd = createProject(files);
  symlinkSync("b.graphql", join(cwd, "subgraph.ts"));
  linkSync(join(cwd, "b.graphql"), join(cwd, "hard.graphql"));
  const { code, stderr } = await runCli(command.split(" "), { cwd });
  expect(stderr).toContain("which is an input");
  expect(stderr).not.toContain("Wrote");
  expect(code).toBe(2);
  for (const [name, text] of Object.entries(files)) {
    expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
  }
});

test("client replaces its own earlier files, though a subgraph imports them", async () => {
  const cwd = createProject({
    ...files,
    "word.ts": 'import "./ops"; import "./ops.json"; export const word = "hello";',
    "ops.ts": "// Written by `subgraft client`. Edit the operations and run it again.\n",
    "ops.json": { format: "apollo-persisted-query-manifest", version: 1, operations: [] },
  });
  const { code } = await runCli(`${client} --out ops.ts --manifest ops.json`.split(" "), { cwd });
  expect(code).toBe(0);
  expect(readFileSync(join(cwd, "ops.ts"), "utf8")).toContain("BDocument");
  expect(readFileSync(join(cwd, "ops.json"), "utf8")).toContain("query B");
});
