import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { createFolder, node, repository, runCli, writeFiles } from "../cli/run-cli";
import * as generated from "./library/generated";
import { failureOf } from "./mock-server";

const library = join(__dirname, "library");
const config = ["--config", join(library, "supergraph.yaml")];
const read = (...path) => readFileSync(join(...path), "utf8");
const client = (cwd, ...args) => runCli(["client", ...args], { cwd });

test("it writes the documents that the other tests use, and their manifest", async () => {
  const out = createFolder({ ".prettierrc.json": read(repository, ".prettierrc.json") });
  mkdirSync(join(out, "node_modules"));
  symlinkSync(
    join(repository, "node_modules/prettier"),
    join(out, "node_modules/prettier"),
    "junction",
  );
  // To update library/generated.ts, run this in library/ with `--out generated.ts`.
  const { code, stdout, stderr } = await client(
    library,
    ...["operations", "--scalar", "Point=./point#point"],
    ...["--out", join(out, "new", "generated.ts"), "--manifest", join(out, "manifest.json")],
  );
  expect([code, stdout]).toEqual([0, ""]);
  expect(stderr.split("\n").slice(0, 3)).toEqual([
    expect.stringMatching(/^Warning: operations.queries.graphql:\d+:5 .* Book.name is deprecated/),
    "Warning: The scalar Isbn has the type unknown. Give it one, as with --scalar Isbn=string.",
    "Checked 8 operations and 2 fragments.",
  ]);
  expect(read(out, "new", "generated.ts")).toBe(read(library, "generated.ts"));

  const { operations, ...format } = JSON.parse(read(out, "manifest.json"));
  expect(format).toEqual({ format: "apollo-persisted-query-manifest", version: 1 });
  expect(operations).toHaveLength(8);
  for (const { id, body } of operations) {
    expect(id).toBe(createHash("sha256").update(body).digest("hex"));
  }
  const { hash, text } = generated.LendDocument.subgraft;
  expect(operations).toContainEqual({ id: hash, name: "Lend", type: "mutation", body: text });
});

test("the file imports nothing, and --typename shows in its types", async () => {
  const cwd = createFolder({ "a.graphql": "query A { items { addedAt } }" });
  const { code, stdout } = await client(cwd, "*.graphql", "--out", "-", "--typename", ...config);
  expect(code).toBe(0);
  expect(stdout).toContain('{ __typename: "Film"; addedAt: Scalars["DateTime"]["json"] }');
  expect(stdout).not.toMatch(/^import |import\(|require\(/m);
});

describe("a failure leaves the files as they were", () => {
  async function fail(text, ...args) {
    const files = { "a.graphql": text, "out.ts": "old", "out.json": "old" };
    const cwd = createFolder(files);
    const result = await client(cwd, "a.graphql", ...args);
    const after = Object.fromEntries(readdirSync(cwd).map((name) => [name, read(cwd, name)]));
    expect([after, result.stdout]).toEqual([files, ""]);
    return [result.code, result.stderr];
  }
  const targets = ["--out", "out.ts", "--manifest", "out.json", ...config];
  const fine = "query A { items { id } }";

  test("a mistake", async () => {
    expect(await fail("query A {\n  book(id: 1) { cost }\n}", ...targets)).toEqual([
      1,
      `a.graphql:2:17  The field Book.cost is inaccessible: a subgraph marks it @inaccessible, so clients cannot use it.
  1 | query A {
> 2 |   book(id: 1) { cost }
    |                 ^
  3 | }

The operations have 1 error. Nothing was written.
`,
    ]);
  });

  test("names that would be the same in TypeScript", async () => {
    const text = `query Book($q: BookQuery) { find(query: $q) { id } }
      query lend { items { id } }
      mutation Lend { lend(id: 1) }`;
    const [code, stderr] = await fail(text, ...targets);
    expect([code, stderr.match(/^a\.graphql.*/gm)]).toEqual([
      1,
      [
        'a.graphql:1:7  Two things would be called BookQuery in TypeScript. Rename "Book".',
        'a.graphql:2:13  Two things would be called LendDocument in TypeScript. Rename "lend".',
      ],
    ]);
  });

  test("a manifest that cannot be written", async () => {
    const args = ["--out", "out.ts", "--manifest", "out.json/a.json", ...config];
    expect(await fail(fine, ...args)).toEqual([
      2,
      expect.stringContaining("Cannot write out.json"),
    ]);
  });

  test.each([
    [["--out", "a.graphql"], "--out must name a TypeScript module"],
    [["--out", "out.ts", "--manifest", "out.ts"], "--manifest must name a .json file"],
  ])("%j", async (args, message) => {
    expect(await fail(fine, ...args, ...config)).toEqual([2, expect.stringContaining(message)]);
  });
});

test("without GraphQL Code Generator, or with an old one, it prints the command that installs it", async () => {
  const cwd = createFolder({ "a.graphql": "query A { items { id } }" });
  const modules = join(cwd, "node_modules");
  mkdirSync(modules);
  for (const name of readdirSync(join(repository, "node_modules"))) {
    if (name === "@graphql-codegen") continue;
    symlinkSync(join(repository, "node_modules", name), join(modules, name), "junction");
  }
  cpSync(join(repository, "package.json"), join(cwd, "package.json"));
  cpSync(join(repository, "dist"), join(cwd, "dist"), { recursive: true });
  const args = ["dist/cli/main.js", "client", "a.graphql", "--out", "out.ts", ...config];
  const run = () => failureOf(promisify(execFile)(node, args, { cwd }));
  const peer = "@graphql-codegen/typescript-operations";

  expect(await run()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(
      `is not installed. Run:\n\n  npm install --save-dev ${peer}@6\n`,
    ),
  });
  writeFiles(cwd, {
    "pnpm-lock.yaml": "",
    [`node_modules/${peer}/package.json`]: { version: "6.1.10" },
  });
  expect((await run()).stderr).toContain(`too old. Run:\n\n  pnpm add --save-dev ${peer}@6\n`);
});
