import { join } from "node:path";
import { EnvFiles } from "../../src/cli/env-files";
import { launchDev } from "./launch-dev";
import { answerIn, answering, productSdl } from "./modules";
import { createFolder, createProject, runCli, writeFiles } from "./run-cli";

const source = answering("`${process.env.WORD} ${process.env.REAL}`");

test("--env-file fills in what the environment lacks, and nothing is loaded unasked", async () => {
  const cwd = createProject({ "a.ts": source, ".env": "WORD=one\nREAL=file", "b.env": "WORD=two" });
  const print = async (...args) =>
    answerIn(await runCli(["print", "a.ts", ...args], { cwd, env: { REAL: "real" } }));
  const optional = ["--env-file-if-exists", "b.env", "--env-file-if-exists", "none.env"];
  expect(await Promise.all([print(), print("--env-file", ".env", ...optional)])).toEqual([
    "undefined real",
    "two real",
  ]);
});

test.each([
  ["a line of blanks", "A_=1\n  \t \nB_=2", "1"],
  ["an indented comment", "A_=1\n  # C_=3\nB_=2\n# C_=3", "1"],
  ["tabs", "\tA_\t=\t1\t# one\nexport  B_ = 2 ", "1"],
  ["a blank value", "A_= \nB_=2", ""],
  ["a line that sets nothing", "A_=1\nwords\n=x\nB_=2", "1"],
  [
    "a value of several lines",
    'A_="é#\n  \n  # C_=3\nC_=3\\n"  \n \nB_=2',
    "é#\n  \n  # C_=3\nC_=3\n",
  ],
  ["UTF-16 and CRLF", Buffer.from("\uFEFFA_='a=\\n'\r\n \r\nB_=2\r\n", "utf16le"), "a=\\n"],
])("an env file with %s is read whole", (_, text, A_) => {
  const before = { ...process.env };
  try {
    new EnvFiles([join(createFolder({ ".env": text }), ".env")]).load();
    const added = Object.entries(process.env).filter(([name]) => !(name in before));
    expect(Object.fromEntries(added)).toEqual({ A_, B_: "2" });
  } finally {
    for (const name in process.env) if (!(name in before)) delete process.env[name];
  }
});

test("the config takes variables from it, and schema.file takes globs and lists", async () => {
  const cwd = createProject({
    "sdl/product.graphql": productSdl("name: String"),
    "sdl/more/price.graphql": "extend type Product { price: Int }",
    "query.gql": "type Query { product: Product }",
    ".env": "SDL_FOLDER=sdl",
    "supergraph.yaml": `subgraphs: { a: { schema: { file: [query.gql, "\${env.SDL_FOLDER}/**/*.graphql"] } } }`,
  });
  const compose = (env) => runCli(["compose", "--env-file", ".env"], { cwd, env });
  expect((await runCli(["compose"], { cwd })).stderr).toContain("pass --env-file FILE");
  expect((await compose({})).stdout).toMatch(/name: String[^]*product: Product/);
  expect((await compose({ SDL_FOLDER: "none" })).stderr).toContain("No file matches none/**");
  writeFiles(cwd, { "sdl/more/price.graphql": "\ntype {" });
  expect((await compose({})).stderr).toContain("price.graphql:2  Syntax Error");
});

test("dev follows the env file, and a file that comes to match a glob", async () => {
  const cwd = createProject({
    "a.ts": source,
    ".env": "WORD=one\nREAL=real",
    "sdl/a.graphql": "type Query { first: Int }",
    "supergraph.yaml": `subgraphs:
      a: { schema: { module: a.ts } }
      b: { routing_url: "http://127.0.0.1:1", schema: { file: "sdl/*.graphql" } }`,
  });
  const args = ["--port", "0", "--env-file", ".env"];
  const dev = await launchDev(cwd, { args, env: { ...process.env, REAL: "real" } }).ready();
  try {
    await dev.answers("{ answer }", { answer: "one real" });
    writeFiles(cwd, { ".env": "WORD=two\nREAL=file", "sdl/b.graphql": "enum Added { A }" });
    await dev.answers("{ answer }", { answer: "two real" });
    await dev.answers('{ __type(name: "Added") { name } }', { __type: { name: "Added" } });
  } finally {
    await dev.stop();
  }
});
