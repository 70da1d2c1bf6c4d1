// What Windows does differently, tried on any system.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readOperations } from "../../src/cli/check/read-operations";
import { schemaFilesOf } from "../../src/cli/config/schema-files";
import { curlCommand } from "../../src/cli/dev/suggest-query";
import { readDocuments } from "../../src/codegen/operations/find-documents";
import { parseScalarOptions } from "../../src/codegen/operations/scalar-types";
import { answering } from "./modules";
import { createFolder, createProject } from "./run-cli";
import { startDev } from "./run-dev";

describe("paths with backslashes", () => {
  const body = "{ __typename }";
  const folder = createFolder({
    "ops/a.graphql": body,
    "ops/deep/b.graphql": body,
    "ops/node_modules/c.graphql": body,
    "ops/saved.json": { operations: [{ body: `query Saved ${body}` }] },
    "Program Files (x86)/[id]/d.graphql": body,
  });
  const typed = (path) => `${folder.replaceAll("/", "\\")}\\${path}`;
  const { platform } = process;
  beforeAll(() => Object.defineProperty(process, "platform", { value: "win32" }));
  afterAll(() => Object.defineProperty(process, "platform", { value: platform }));

  test.each([
    ["ops\\*.graphql", "a"],
    ["ops\\**\\*.graphql", "ab"],
    ["ops\\{a,z}.graphql", "a"],
    ["ops\\deep\\..\\?.graphql", "a"],
    ["ops\\", "ab"],
    ["ops\\deep\\b.graphql", "b"],
    ["Program Files (x86)\\[id]\\*.graphql", "d"],
  ])("client reads %s", (path, expected) => {
    const names = readDocuments([typed(path)]).map(({ name }) => basename(name, ".graphql"));
    expect(names.join("")).toBe(expected);
  });

  test("check reads manifests", () => {
    expect(readOperations([typed("ops\\*.json")])).toMatchObject([{ name: "Saved" }]);
  });

  test("the config's glob starts in a folder whose name looks like a glob", () => {
    const files = [{ pattern: "Program Files (x86)/*/*.graphql", folder }];
    const found = join(folder, "Program Files (x86)", "[id]", "d.graphql");
    expect(schemaFilesOf({ kind: "file", files })).toEqual([found]);
  });

  test("a codec's path becomes a specifier", async () => {
    const scalars = await parseScalarOptions(["Money=.\\lib\\money#codec"]);
    expect(scalars.get("Money").codec).toEqual({ module: "./lib/money", name: "codec" });
  });
});

test("the curl hint has the quotes of cmd.exe", () => {
  expect(curlCommand("http://a", '{ a(id: "1") }', "win32")).toBe(
    String.raw`curl http://a -H "content-type: application/json" -d "{\"query\":\"{ a(id: \\\"1\\\") }\"}"`,
  );
});

// On Windows, a test has no way to send Ctrl-C.
const withSignals = process.platform === "win32" ? test.skip : test;

withSignals("a module cleans up though Ctrl-C reaches its process too", async () => {
  const cleanUp = `process.once("SIGTERM", () => require("node:fs").writeFileSync("log", "clean"));`;
  const cwd = createProject({
    "a.ts": answering("String(process.pid)", cleanUp),
    "supergraph.yaml": "subgraphs: { a: { schema: { module: a.ts } } }",
  });
  const dev = await startDev(cwd).ready();
  process.kill(Number((await dev.ask("{ answer }")).data.answer), "SIGINT");
  expect(await dev.stop()).toBe(0);
  expect(readFileSync(join(cwd, "log"), "utf8")).toBe("clean");
});
