// These run the built package.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import ts from "typescript";

const cwd = join(__dirname, "..", "..");
const evaluate = (program, type = "commonjs") =>
  JSON.parse(
    execFileSync(process.execPath, [`--input-type=${type}`, "-e", program], { cwd }).toString(),
  );
const loadedBy = (program) =>
  evaluate(
    `(async () => { ${program}; console.log(JSON.stringify(Object.keys(require.cache))) })()`,
  );

const tooling =
  /dist.(cli|supergraph|testing).|node_modules.(@apollo.(composition|federation-internals|query-graphs)|@graphql-tools.(federation|stitch)|@graphql-(codegen|inspector)|@swc|typescript|prettier|yaml)\b/;

test("building and serving a subgraph loads no tooling", () => {
  const loaded = loadedBy(`
    const subgraph = await require("subgraft").buildSubgraph({ name: "a" });
    const server = await require("subgraft/server").serveSubgraph(subgraph, { port: 0 });
    await fetch(server.url + "?query={__typename}");
    await server.stop()`);
  expect(loaded).toContain(join(cwd, "dist", "server", "serve.js"));
  expect(loaded.filter((file) => tooling.test(file))).toEqual([]);
  expect(loadedBy('require("subgraft/supergraph")').some((file) => tooling.test(file))).toBe(true);
});

describe("subgraft/typed", () => {
  const names = (object) =>
    `Object.keys(${object}).filter((it) => !/^(default|__esModule|module\\.exports)$/.test(it))`;
  const inspect = (load, type) =>
    evaluate(
      `(async () => {
        const typed = await ${load}("subgraft/typed");
        const subgraft = await ${load}("subgraft");
        const all = { ...(await ${load}("type-graphql")), ...subgraft };
        const { cache } = (await import("node:module")).createRequire(process.cwd() + "/");
        console.log(JSON.stringify({
          names: ${names("typed")}.sort(),
          lacks: ${names("subgraft")}.filter((name) => !(name in typed)),
          differs: ${names("typed")}.filter((name) => typed[name] !== all[name]),
          loadsCommonJs: Object.keys(cache).some((file) => /type-graphql.build.cjs/.test(file)),
        }));
      })()`,
      type,
    );

  test("has every name of subgraft, as the same values, with the caller's copy of type-graphql", () => {
    const required = inspect("require", "commonjs");
    expect(required).toMatchObject({ lacks: [], differs: [], loadsCommonJs: true });
    expect(required.names).toEqual(expect.arrayContaining(["Field", "Key", "buildSubgraph"]));
    expect(inspect("import", "module")).toEqual({ ...required, loadsCommonJs: false });
  });

  test.each(["d.ts", "d.mts"])(
    "has every type of subgraft, not type-graphql's of that name: %s",
    (kind) => {
      const files = ["", "typed"].map((folder) => join(cwd, "dist", folder, `index.${kind}`));
      const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
      const checker = program.getTypeChecker();
      const isOurs = (symbol) =>
        (symbol.flags & ts.SymbolFlags.Alias
          ? checker.getAliasedSymbol(symbol)
          : symbol
        ).declarations[0]
          .getSourceFile()
          .fileName.includes("/dist/");
      const [subgraft, typed] = files.map((file) =>
        checker
          .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
          .filter(isOurs)
          .map(({ name }) => name),
      );
      expect(subgraft).toContain("FieldOptions");
      expect(subgraft.filter((name) => !typed.includes(name))).toEqual([]);
    },
  );

  test("has every decorator of type-graphql", () => {
    const lacks = evaluate(`
      const typed = require("subgraft/typed");
      const folder = require("node:path").dirname(require.resolve("type-graphql"));
      console.log(JSON.stringify(Object.keys(require(folder + "/decorators")).filter((it) => !typed[it])))`);
    expect(lacks).toEqual([]);
  });
});

test.each(["", "/server", "/supergraph", "/testing", "/client"])(
  "ESM and CommonJS get one copy of subgraft%s",
  (entry) => {
    const different = evaluate(
      `import * as imported from "subgraft${entry}";
       import { createRequire } from "node:module";
       const required = createRequire(process.cwd() + "/")("subgraft${entry}");
       const names = Object.keys(required);
       console.log(JSON.stringify(names.filter((name) => imported[name] !== required[name])));`,
      "module",
    );
    // Each buildSubgraph passes on the copy of type-graphql that its caller has.
    expect(different).toEqual(entry ? [] : ["buildSubgraph"]);
  },
);

test.each(["drizzle", "kysely", "prisma", "typeorm"])(
  "subgraft/%s loads as ESM and as CommonJS, without the other's copy of the ORM",
  (name) => {
    const program = (load) => `(async () => {
    const entry = await ${load}("subgraft/${name}");
    const { cache } = (await import("node:module")).createRequire(process.cwd() + "/");
    console.log(JSON.stringify([Object.keys(entry).sort(), Object.keys(cache).some((it) => /node_modules.(?!graphql\\b)/.test(it))]));
  })()`;
    const names = ["findPage", "findRows"];
    expect(evaluate(program("import"), "module")).toEqual([names, false]);
    expect(evaluate(program("require"))).toEqual([names, ["drizzle", "kysely"].includes(name)]);
  },
);
