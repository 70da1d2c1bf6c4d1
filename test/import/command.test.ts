import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { serveSubgraph } from "subgraft/server";
import { runCommandLine } from "../../src/cli/run-command-line";
import { createFolder, createProject, repository, runCli } from "../cli/run-cli";
import { evaluate, federation, generate, rebuild, supergraphOf } from "./round-trip";
import { supergraphs } from "./supergraphs";

const sdl = `${federation("@key")}"Caf\u00e9" type Query {\n  a: Int\n}\n`;

function withPrettier(project) {
  symlinkSync(
    join(repository, "node_modules/prettier"),
    join(project, "node_modules/prettier"),
    "junction",
  );
  return project;
}

async function importIn(folder, source, ...args) {
  let stderr = "";
  const write = jest
    .spyOn(process.stderr, "write")
    .mockImplementation((text) => !!(stderr += text));
  const from = source.includes("://") ? source : join(folder, source);
  const code = await runCommandLine(["import", from, "--out", join(folder, "out"), ...args]);
  write.mockRestore();
  const target = join(folder, "out", "subgraph.ts");
  return { code, stderr, written: existsSync(target) ? readFileSync(target, "utf8") : undefined };
}

test("import then print gives the same supergraph, in the project's own style", async () => {
  const { a } = supergraphs.cycles;
  const cwd = withPrettier(
    createProject({
      "a.graphql": a,
      ".prettierrc": { singleQuote: true, semi: false, plugins: ["not-installed"] },
      "tsconfig.json": {
        compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
      },
    }),
  );
  const imported = await runCli(["import", "a.graphql", "--out", "src/a"], { cwd });
  expect(imported).toEqual({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/^Wrote src.a.subgraph\.ts\nNext, /),
  });
  expect(readFileSync(join(cwd, "src/a/subgraph.ts"), "utf8")).toContain("from 'subgraft/typed'\n");
  const printed = await runCli(["print", "src/a/subgraph.ts"], { cwd });
  expect(supergraphOf({ a: printed.stdout })).toBe(supergraphOf({ a }));
});

test("a broken Prettier config costs only the style", async () => {
  const cwd = withPrettier(
    createProject({ "a.graphql": sdl, ".prettierrc": { printWidth: "wide" } }),
  );
  const { code, stderr } = await runCli(["import", "a.graphql", "--out", "."], { cwd });
  expect([code, stderr]).toEqual([0, expect.stringContaining("Prettier's defaults apply")]);
  expect(readFileSync(join(cwd, "subgraph.ts"), "utf8")).toBe((await generate(sdl)).code);
});

test.each([
  ["a byte-order mark and CRLF", `\uFEFF${sdl.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\uFEFF${sdl}`, "utf16le")],
  ["an answer to _service", JSON.stringify({ data: { _service: { sdl } } })],
])("a file saved with %s reads the same", async (_how, content) => {
  const { written } = await importIn(createFolder({ "a.graphql": content }), "a.graphql");
  expect(written).toBe((await generate(sdl)).code);
});

test("a file is replaced only with --force, and never for an invalid schema", async () => {
  const folder = createFolder({
    "a.graphql": sdl,
    "bad.graphql": "type {",
    "out/subgraph.ts": "mine",
  });
  expect(await importIn(folder, "a.graphql")).toEqual({
    code: 2,
    stderr: expect.stringContaining("Pass --force"),
    written: "mine",
  });
  expect(await importIn(folder, "bad.graphql", "--force")).toEqual({
    code: 1,
    stderr: expect.stringContaining("bad.graphql:1:6"),
    written: "mine",
  });
  expect(await importIn(folder, "a.graphql", "--force")).toMatchObject({
    code: 0,
    written: expect.stringContaining("buildSubgraph"),
  });
});

test("a link that leads nowhere is not replaced either", async () => {
  const folder = createFolder({ "a.graphql": sdl, "out/other.ts": "" });
  symlinkSync(join(folder, "gone.ts"), join(folder, "out", "subgraph.ts"));
  expect(await importIn(folder, "a.graphql")).toMatchObject({ code: 2, written: undefined });
});

test.each([
  [["b.graphql"], "no such file"],
  [["a.graphql", "--header", "a: b"], "--header is for a URL"],
])("%j is a usage error", async (args, message) => {
  const result = await importIn(createFolder({ "a.graphql": sdl }), ...args);
  expect(result).toEqual({ code: 2, stderr: expect.stringContaining(message), written: undefined });
});

test("the name comes from --name, the file or the folder, and is never one that @override gives away", async () => {
  const overriding = `${federation("@override")}type Query { a: Int @override(from: "users") }`;
  const folder = createFolder({
    "books.graphql": sdl,
    "schema.graphql": sdl,
    "users.graphql": overriding,
  });
  const nameOf = async (...args) =>
    (await evaluate((await importIn(folder, ...args, "--force")).written).default).name;
  expect(await nameOf("books.graphql")).toBe("books");
  expect(await nameOf("books.graphql", "--name", 'a"b')).toBe('a"b');
  expect(await nameOf("schema.graphql")).toBe("out");
  expect(await nameOf("users.graphql")).toBe("out");
  expect(await importIn(folder, "users.graphql", "--name", "users", "--force")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("@override"),
  });
});

test("a running subgraph is imported from its URL, with the headers that it needs", async () => {
  const { code, notes, ...subgraph } = await rebuild(sdl, "out");
  const gatewaySecret = "a long enough secret: for a test";
  const server = await serveSubgraph(subgraph, { port: 0, gatewaySecret });
  try {
    const folder = createFolder();
    const wrongCall = (message) => ({
      code: 2,
      stderr: expect.stringContaining(message),
      written: undefined,
    });
    expect(await importIn(folder, server.url.replace("http", "ws"))).toEqual(
      wrongCall("not an http:// or https:// URL"),
    );
    expect(await importIn(folder, server.url, "--header", "secret")).toEqual(
      wrongCall("needs a name and a value"),
    );
    expect(await importIn(folder, server.url)).toEqual(wrongCall("Send the headers that it needs"));
    expect(
      await importIn(folder, server.url, "--header", `x-gateway-secret: ${gatewaySecret}`),
    ).toMatchObject({ code: 0, written: code });
  } finally {
    await server.stop();
  }
});

test("the example in the docs is what the command writes", async () => {
  const example = (file) => readFileSync(join(repository, "docs/examples/import", file), "utf8");
  const { code } = await generate(example("reviews.graphql"), "reviews", { printWidth: 100 });
  expect(example("subgraph.ts")).toBe(code);
  expect((await evaluate(code).default).sdl).toContain('type Product @extends @key(fields: "id")');
});
