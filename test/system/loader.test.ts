import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { answerIn, answering, stackFrame, tsconfig } from "../cli/modules";
import { createProject, repository, runCli } from "../cli/run-cli";

describe.each(["module", "commonjs"])('a project of "type": "%s"', (type) => {
  const print = (files, entry = "main.ts") =>
    runCli(["print", entry], {
      cwd: createProject({ "package.json": { type }, "tsconfig.json": tsconfig(), ...files }),
    });

  /** For what the format has no bearing on. */
  const once = (rows) => (type === "module" ? rows : []);

  async function failure(files) {
    const { code, stdout, stderr } = await print(files);
    expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
    expect(stderr).not.toMatch(stackFrame);
    return stderr;
  }

  test("resolves specifiers as TypeScript does, and prints nothing but the schema", async () => {
    const result = await print({
      "package.json": { type, imports: { "#e": "./e.js" } },
      "a.ts": 'export const a: string = "a";',
      "a.js": "throw new Error('a stale build');",
      "b/index.ts": 'export default "b";',
      "c.mts": 'export const c: string = "c";',
      "d.cts": 'export const d: string = "d";',
      "e.ts": 'export const e = "e";',
      "f.json": { f: "f" },
      "g.cjs": 'exports.g = "g";',
      "h.mjs": 'export const h = "h";',
      "i.model.ts": 'export const i = "i";',
      "main.ts": answering(
        "a + b + c + d + e + json.f + g + h + i",
        `import { a } from "./a.js"; import b from "./b"; import { c } from "./c.mjs";
         import { d } from "./d.cts"; import { e } from "#e"; import json from "./f.json";
         import { g } from "./g.cjs"; import { h } from "./h.mjs"; import { i } from "./i.model";`,
      ),
    });
    expect(answerIn(result)).toBe("abcdefghi");
    expect(result.stderr).toBe("");
  });

  test("takes paths and decorators from the tsconfig that its own extends", async () => {
    const result = await print({
      "config/base.json": `\uFEFF// shared\r\n{ "compilerOptions": { "experimentalDecorators": true,
        "paths": { "@lib/*": ["../missing/*", "../lib/*"] }, }, }`,
      "tsconfig.json": { extends: "./config/base" },
      "lib/word.ts": 'export const word = "aliased";',
      "main.ts": answering("word", 'import { word } from "@lib/word.js";'),
    });
    expect(answerIn(result)).toBe("aliased");
  });

  test("follows a tsconfig that only refers to others", async () => {
    const result = await print(
      {
        "tsconfig.json": { files: [], references: [{ path: "./web" }, { path: "./api.json" }] },
        "web/tsconfig.json": {},
        "api.json": { ...tsconfig({ baseUrl: "src" }), include: ["src"] },
        "src/word.ts": 'export const word = "referred";',
        "src/main.ts": answering("word", 'import { word } from "word";'),
      },
      "src/main.ts",
    );
    expect(answerIn(result)).toBe("referred");
  });

  test.each([
    [{ target: "es2022" }, "true"],
    ...once([
      [{ target: "ES2021" }, "false"],
      [{ target: "esnext", useDefineForClassFields: false }, "false"],
    ]),
  ])("with %j, a bare field is defined: %s", async (options, defined) => {
    const main = answering('"x" in new Bare()', "class Bare { x!: string; }");
    const result = await print({ "tsconfig.json": tsconfig(options), "main.ts": main });
    expect(answerIn(result)).toBe(defined);
  });

  test("emits the metadata that tsc does, whatever a type's name stands for", async () => {
    const result = await print({
      "kinds.ts": `export interface Shape { x: number } export class Own {}
        export enum Word { A = "a" } export enum Count { A, B }`,
      "barrel.ts": 'export { Shape, Own } from "./kinds.js"; export * from "./kinds.js";',
      "unloaded.ts": 'export interface Unloaded {} throw new Error("tsc would not load this");',
      "mixed.ts": "export default interface Mixed {} export class Beside {}",
      "ambient.d.ts": "export interface Ambient {}",
      "main.ts": `#!/usr/bin/env node\n// Größe 😀 comes before the imports.\n${answering(
        'Reflect.getMetadata("design:paramtypes", Service).map((type) => type.name).join(" ")',
        `import { Shape, Own, Word, Count } from "./barrel.js";
         import { Unloaded } from "./unloaded.js";
         import Mixed, { Beside } from "./mixed.js";
         import { Ambient } from "./ambient.js";
         import { GraphQLError, GraphQLResolveInfo } from "graphql";
         import { Installed } from "types-only";
         const Marked = () => {};
         @Marked class Service {
           constructor(a: Shape, b: Own, c: Word, d: Count, e: Unloaded, f: Ambient,
             g: GraphQLError, h: GraphQLResolveInfo, i: Installed, j: Date, k: Mixed, l: Beside) {}
         }`,
      )}`,
    });
    expect(answerIn(result)).toBe(
      "Object Own String Number Object Object GraphQLError Object Object Date Object Beside",
    );
  });

  test("loads the documented model files that refer to each other", async () => {
    const folder = join(repository, "docs/examples/cli");
    const files = Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
    );
    const { stdout } = await print(files, "subgraph.ts");
    expect(stdout).toContain("reviews: [Review!]!");
    expect(stdout).toContain("product: Product!");

    const bare = files["review.ts"].replace("Ref<Product>", "Product");
    expect(bare).not.toBe(files["review.ts"]);
    expect(await print({ ...files, "review.ts": bare }, "subgraph.ts")).toMatchObject({ stdout });
  });

  test("lets the module await at its top level, and loads each file once", async () => {
    const result = await print({
      "count.ts": "export const loads = (globalThis.loads = (globalThis.loads ?? 0) + 1);",
      "other.ts": 'export { loads as again } from "./count.js";',
      "main.ts": answering(
        "late + loads + again",
        `import { loads } from "./count.js";
         const { again } = await import("./other.js");
         const late = await Promise.resolve("late");`,
      ),
    });
    expect(answerIn(result)).toBe("late11");
  });

  test("loads plain JavaScript", async () => {
    const build = `buildSubgraph({ name: "plain",
      types: [describeQuery().field("plain", { type: () => String, resolve: () => "x" })] })`;
    const names = "{ buildSubgraph, describeQuery }";
    const main =
      type === "module"
        ? `import ${names} from "subgraft"; export default await ${build};`
        : `const ${names} = require("subgraft"); module.exports = ${build};`;
    expect((await print({ "main.js": main }, "main.js")).stdout).toContain("plain: String!");
  });

  test("compiles standard decorators where the tsconfig leaves them on", async () => {
    const result = await print({
      "other/tsconfig.json": {},
      "other/kind.ts": `export let kind; const note = (_, context) => { kind = context.kind; };
        class Modern { @note run() {} }`,
      "main.ts": answering("kind", 'import { kind } from "./other/kind.js";'),
    });
    expect(answerIn(result)).toBe("method");
  });

  test("names the setting that decorators need", async () => {
    expect(await failure({ "tsconfig.json": {}, "main.ts": answering("1") })).toContain(
      'main.ts uses decorators. Set "experimentalDecorators": true under "compilerOptions" in tsconfig.json.',
    );
  });

  test("gives a build problem the line of its decorator", async () => {
    const stderr = await failure({
      "model/product.ts": [
        'import { Key, Requires } from "subgraft";',
        'import { Field, ObjectType } from "type-graphql";',
        "interface Padding {",
        "  lines: number;",
        "}",
        "@ObjectType()",
        '@Key("idd")',
        "export class Product {",
        "  @Field() id!: string;",
        "",
        "  @Field()",
        '  @Requires("nothing")',
        "  cost!: number;",
        "}",
      ].join("\r\n"),
      "main.ts": `import { buildSubgraph } from "subgraft"; import { Product } from "./model/product.js";
        export default buildSubgraph({ name: "products", types: [Product] });`,
    });
    expect(stderr).toContain("model/product.ts:7  Product  [KEY_FIELD_UNKNOWN]");
    expect(stderr).toContain("model/product.ts:12  Product.cost");
  });

  const importing = answering("1", 'import "./bad.js";');
  test.each([
    [
      "a throw",
      { "bad.ts": 'type A = 1;\n\ninterface B {}\nthrow new RangeError("no DB_URL");' },
      /RangeError: no DB_URL\n {2}bad\.ts:4 {2}throw new/,
    ],
    [
      "a syntax error",
      { "bad.ts": "const a = 1;\nconst b = ;" },
      /bad\.ts:2 {2}Expression expected/,
    ],
    ["a syntax error in JavaScript", { "bad.js": "const a = 1;\nconst b = ;" }, /bad\.js:2 /],
    ["a missing file", {}, /Cannot find module '(\.\/)?bad\.js' imported from main\.ts/],
    [
      "a missing package",
      { "bad.ts": 'import "not-installed";' },
      /Cannot find (module|package) 'not-installed' imported from bad\.ts/,
    ],
    [
      "a promise that never settles",
      { "main.ts": "export default new Promise(() => {});" },
      /waits for a promise that nothing will ever settle/,
    ],
    [
      "a subgraph under another name",
      { "main.ts": answering("1").replace("export default", "export const graph = await") },
      /no default export\. Add: export default graph;/,
    ],
    [
      "a plain schema",
      {
        "main.ts": `import { buildSchema } from "graphql";
          export default buildSchema("type Query { a: Int }");`,
      },
      /plain schema\. Call buildSubgraph/,
    ],
    ...once([
      ["a slip in the tsconfig", { "tsconfig.json": '{\n"a" 1 }' }, /tsconfig\.json:2 /],
      [
        "a tsconfig in UTF-16",
        { "tsconfig.json": Buffer.from("\uFEFF{}", "utf16le") },
        /tsconfig\.json is in UTF-16/,
      ],
      ["an exit", { "bad.ts": "process.exit(0);" }, /The process of main\.ts exited with code 0/],
      [
        "a missing base tsconfig",
        { "tsconfig.json": { extends: "./gone.json" } },
        /Cannot read tsconfig\.json: .*gone\.json/,
      ],
      [
        "a file in a legacy code page",
        { "bad.ts": Buffer.from('\nexport const a = "caf\xe9";', "latin1") },
        /bad\.ts:2 is not valid UTF-8/,
      ],
    ]),
  ])("explains %s", async (_, files, message) => {
    expect(await failure({ "main.ts": importing, ...files })).toMatch(message);
  });
});
