import { readFileSync } from "node:fs";
import { join } from "node:path";
import { answering, products, stackFrame, tsconfig } from "./modules";
import { createProject, runCli } from "./run-cli";

// test/system/loader.test.ts has the many ways in which projects are set up.

test("prints the schema alone, and ends though the module logs and keeps a pool open", async () => {
  const busy = `console.log("connected"); process.stdout.write("no newline");
    setInterval(() => {}, 100); process.on("SIGTERM", () => {}); process.emit("message", "up");`;
  const cwd = createProject({ "tsconfig.json": tsconfig(), "a.ts": products + busy });
  const { code, stdout, stderr } = await runCli(["print", "a.ts"], { cwd });
  expect(stdout).toMatch(/^extend schema[^]*type Product @key\(fields: "id"\) \{[^]*\}\n$/);
  expect(stdout).toContain("name: String!");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "connected\nno newline\n" });
});

test("a build problem has its line, and --out keeps its old text", async () => {
  const cwd = createProject({
    "package.json": { type: "module" },
    "a.ts": products.replace('@Key("id")', '@Key("idd")'),
    "a.graphql": "old",
  });
  const { code, stderr } = await runCli(["print", "a.ts", "--out", "a.graphql"], { cwd });
  expect(stderr).toContain("a.ts:5  Product  [KEY_FIELD_UNKNOWN]");
  expect(stderr).not.toMatch(stackFrame);
  expect(code).toBe(1);
  expect(readFileSync(join(cwd, "a.graphql"), "utf8")).toBe("old");
});

test("names the setting that decorators need", async () => {
  const cwd = createProject({ "tsconfig.json": {}, "a.ts": answering("1") });
  const { code, stderr } = await runCli(["print", "a.ts"], { cwd });
  expect(stderr).toContain('Set "experimentalDecorators": true');
  expect(code).toBe(1);
});

test.each([
  [["print", "prodcts.ts"], 'there is no such file. Did you mean "products.ts"?'],
  [["print", "products.graphql"], "a subgraph module is a TypeScript or JavaScript file"],
  [["print", "products.ts", "--out", "./products.ts"], "which is an input"],
  [["print", "products.ts", "--ot", "x"], "There is no option --ot. Did you mean --out?"],
  [["print", "products.ts", "--out"], "The option --out needs a value"],
  [["print"], "The argument <module> is missing."],
  [["pirnt"], 'There is no command "pirnt". Did you mean "print"?'],
  [["check"], "The option --against FILE is missing."],
  [["compose"], "There is no supergraph.yaml in this folder."],
])("%j is a usage error", async (args, message) => {
  const cwd = createProject({ "products.ts": products, "products.graphql": "" });
  const { code, stdout, stderr } = await runCli(args, { cwd });
  expect(stderr).toContain(message);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
});

test("help is a result", async () => {
  const { code, stdout } = await runCli(["print", "--help"], { cwd: createProject() });
  expect(stdout).toContain("Usage: subgraft print <module> [--out FILE]");
  expect(code).toBe(0);
});
