import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { answering, tsconfig } from "../cli/modules";
import { askBundle } from "../cli/run-bundle";
import { createFolder, createProject, runCli } from "../cli/run-cli";

const shop = {
  "tsconfig.json": tsconfig({ paths: { "@/*": ["./*"] } }),
  "row.ts": "export class Product { name = 'Kettle' } export interface Shape {} export default 7;",
  "shop.ts": `
    import { MaxLength } from "class-validator";
    import { buildSubgraph } from "subgraft";
    import { Arg, Ctx, Field, InputType, ObjectType, Query, Resolver } from "type-graphql";
    import { Request } from "types-only";
    import seven, { Product as Row, Shape } from "@/row";
    @ObjectType() class Product { @Field() name!: string; @Field() made!: Date; }
    @InputType() class Filter { @Field() @MaxLength(3) word!: string; }
    @Resolver() class Products {
      @Query(() => Product) product(@Ctx() shape: Shape, @Ctx() request: Request) {
        return { ...new Row(), made: new Date(0) };
      }
      @Query() echo(@Arg("filter") { word }: Filter, @Ctx() context: any): string {
        return [word, context.word, seven, Row.name].join();
      }
    }
    export default buildSubgraph({ name: "shop", resolvers: [Products] });
    export const serverOptions = { context: () => ({ word: "context" }) };`,
};

const build = (cwd, ...args) => runCli(["build", ...args], { cwd });

test.each([
  ["module", "a.cjs"],
  ["commonjs", "a.mjs"],
])("a %s project is served from %s in an empty folder", async (type, file) => {
  const [cwd, out] = [createProject({ ...shop, "package.json": { type } }), createFolder()];
  expect(await build(cwd, "shop.ts", "--out", join(out, file))).toMatchObject({ code: 0 });
  expect(readdirSync(out)).toEqual([file, `${file}.LICENSES.txt`, `${file}.map`]);
  const licenses = readFileSync(join(out, `${file}.LICENSES.txt`), "utf8");
  expect(licenses).toMatch(/^graphql 16\S+ \(MIT\)\n\nMIT License/m);
  expect(licenses).not.toMatch(/Elastic|@swc/);
  // No package that every subgraph has is taken for sloppy code.
  expect(readFileSync(join(out, file), "utf8").includes("__subgraftImports")).toBe(false);

  const [valid, invalid, traced] = await askBundle(out, file, [
    '{ product { __typename name made } echo(filter: { word: "abc" }) }',
    '{ echo(filter: { word: "abcd" }) }',
    ["{ product { name } }", { "apollo-federation-include-trace": "ftv1" }],
  ]);
  expect(valid.data).toEqual({
    product: { __typename: "Product", name: "Kettle", made: "1970-01-01T00:00:00.000Z" },
    echo: "abc,context,7,Product",
  });
  expect(invalid.errors[0].extensions.code).toBe("BAD_USER_INPUT");
  expect(traced.extensions.ftv1).toEqual(expect.any(String));
});

test.each(["a.mjs", "a.cjs"])("any other program goes into %s without being run", async (file) => {
  const cwd = createFolder({
    "main.ts": `const named = () => {};
      if (require.main === module) console.log(named.name); else throw new Error("It was loaded.");`,
  });
  expect(await build(cwd, "main.ts", "--out", file)).toMatchObject({ code: 0 });
  expect(execFileSync(process.execPath, [file], { cwd, encoding: "utf8" })).toBe("named\n");
});

test("the source map leads to the user's line", async () => {
  const cwd = createFolder({
    "main.ts": '#!/usr/bin/env node\nconst a: number = 1;\n\nthrow new Error("" + a);',
  });
  await build(cwd, "main.ts", "--out", "out/a.mjs");
  const run = () =>
    execFileSync(process.execPath, ["--enable-source-maps", "out/a.mjs"], { cwd, stdio: "pipe" });
  expect(run).toThrow(`${join(cwd, "main.ts")}:4:`);
});

test("a bundle with another schema is not written", async () => {
  const cwd = createProject({ "a.ts": answering("__filename.slice(-3)") });
  const { code, stderr } = await build(cwd, "a.ts", "--out", "out/a.cjs");
  expect(stderr).toMatch(/schema differs.*\n {2}module: .*\.ts.*\n {2}bundle: .*cjs/);
  expect([code, readdirSync(join(cwd, "out"))]).toEqual([1, []]);
});

test("what cannot be bundled is named, with the remedy", async () => {
  const cwd = createProject({
    "node_modules/native/index.js": 'require("./addon.node");',
    "node_modules/native/addon.node": "",
    "node_modules/wasm/index.js": 'require("fs").readFileSync(__dirname + "/a.wasm");',
    "node_modules/wasm/a.wasm": "",
    "main.ts": 'import "native"; import "wasm";',
    "gateway.ts": 'import "subgraft/supergraph";',
    "awaits.mts": "await 1;",
    "plain.cjs": "console.log(1);",
  });
  const stderrOf = async (file, out = "a.cjs") => (await build(cwd, file, "--out", out)).stderr;
  expect(await stderrOf("main.ts")).toContain("Pass --external native --external wasm,");
  expect(await stderrOf("gateway.ts")).toContain("@apollo/composition is under the Elastic");
  expect(await stderrOf("awaits.mts")).toContain("ends in .mjs");
  expect(await stderrOf("plain.cjs", "plain.cjs")).toContain("which is an input");
  const external = ["--external", "native", "--external", "wasm"];
  expect(await build(cwd, "main.ts", "--out", "a.cjs", ...external)).toMatchObject({ code: 0 });
});

test.each(["esm", "cjs"] as const)("a user's own %s bundle works", async (format) => {
  const cwd = createProject({
    "tsconfig.json": tsconfig(),
    "a.ts": answering('"bundled"'),
    "main.ts": `import { serveSubgraph } from "subgraft/server"; import subgraph from "./a";
      subgraph.then((it) => serveSubgraph(it)).then(({ url }) => console.log(url));`,
  });
  const outfile = join(createFolder(), format === "esm" ? "a.mjs" : "a.cjs");
  const js = `import { createRequire as cr } from "node:module"; const require = cr(import.meta.url);`;
  const banner = format === "esm" ? { js } : {};
  const entryPoints = [join(cwd, "main.ts")];
  buildSync({
    entryPoints,
    bundle: true,
    platform: "node",
    keepNames: true,
    format,
    banner,
    outfile,
  });
  expect(await askBundle(cwd, outfile, ["{ answer }"])).toEqual([{ data: { answer: "bundled" } }]);
});

test.each(["a.mjs", "a.cjs"])("packages behave in %s as they do under Node", async (file) => {
  const sloppy = {
    global: 'leaked = require("./one") + "é"; module.exports = leaked;',
    loop: "for (key in { a: 1 }); module.exports = key;",
    syntax: "#!/usr/bin/env node\nwith ({ a: 010 }) module.exports = a;",
    callee: "module.exports = (function () { return typeof arguments.callee; })();",
    self: "module.exports = typeof (function () { return this; })();",
    optional: 'try { require("absent"); } catch (e) { code = e.code; } module.exports = code;',
    later: 'later = import("./one.js"); module.exports = later.then((it) => it.default);',
    computed:
      'var name = (function () { return this; })() ? "e" : "e"; module.exports = require("./on" + name + ".js");',
  };
  const cwd = createFolder({
    ...Object.fromEntries(
      Object.entries(sloppy).map(([name, code]) => [`node_modules/old/${name}.js`, code]),
    ),
    "node_modules/old/one.js": "module.exports = 1;",
    "node_modules/dual/package.json": {
      exports: { "module-sync": "./a.mjs", import: "./a.mjs", default: "./a.cjs" },
    },
    "node_modules/dual/a.mjs": 'export const one = () => {}; export { one as "module.exports" };',
    "node_modules/dual/a.cjs": "module.exports = () => {};",
    "node_modules/user/index.js": 'module.exports = require("dual");',
    "own.cjs": 'mine = require("dual"); module.exports = mine;',
    "main.mjs": `import { one } from "dual"; import used from "user"; import own from "./own.cjs";
      ${Object.keys(sloppy)
        .map((name) => `import ${name} from "old/${name}.js";`)
        .join("")}
      const strict = (function () { return this === undefined; })();
      Promise.all([one === used, one === own, strict, ${Object.keys(sloppy)}]).then((all) => console.log(all.join()));`,
  });
  const out = join(createFolder(), file);
  expect(await build(cwd, "main.mjs", "--out", out)).toMatchObject({ code: 0 });
  const run = (path) => execFileSync(process.execPath, [path], { cwd, encoding: "utf8" });
  const expected = "true,true,true,1é,a,8,function,object,MODULE_NOT_FOUND,1,1\n";
  expect([run("main.mjs"), run(out)]).toEqual([expected, expected]);
});

test("a Prisma client that reads its engine from a file is refused, with advice that works", async () => {
  const client =
    'exports.load = () => require("fs").readFileSync(__dirname + "/query_compiler_bg.wasm");';
  const cwd = createFolder({
    "node_modules/@prisma/client/index.js": 'module.exports = require(".prisma/client");',
    "node_modules/.prisma/client/index.js": client,
    "node_modules/.prisma/client/query_compiler_bg.wasm": "",
    "generated/index.js": client,
    "default.ts": 'import { load } from "@prisma/client"; load();',
    "custom.ts": 'import "./generated";',
  });
  const custom = await build(cwd, "custom.ts", "--out", "a.cjs");
  expect(custom).toMatchObject({ code: 2, stderr: expect.stringContaining("Prisma's engine") });
  const { stderr } = await build(cwd, "default.ts", "--out", "a.cjs");
  const advice = /^Pass (.*?),/m.exec(stderr)[1].split(" ");
  expect(await build(cwd, "default.ts", "--out", "a.cjs", ...advice)).toMatchObject({ code: 0 });
  execFileSync(process.execPath, ["a.cjs"], { cwd });
});

test("a bundled package that OpenTelemetry would patch gets a warning", async () => {
  const all = "node_modules/@opentelemetry/auto-instrumentations-node";
  const cwd = createFolder({
    "node_modules/@opentelemetry/instrumentation-pg/index.js": "",
    [`${all}/index.js`]: "",
    [`${all}/node_modules/@opentelemetry/instrumentation-ioredis/index.js`]: "",
    ...Object.fromEntries(["pg", "ioredis", "ms"].map((it) => [`node_modules/${it}/index.js`, ""])),
    "main.ts": 'import "pg"; import "ioredis"; import "ms";',
  });
  const advice = async (...flags) =>
    (await build(cwd, "main.ts", "--out", "a.cjs", ...flags)).stderr.match(/--external \w+/g);
  expect(await advice()).toEqual(["--external ioredis", "--external pg"]);
  expect(await advice("--external", "pg")).toEqual(["--external ioredis"]);
});

test("an esbuild that is too old is named", async () => {
  const cwd = createFolder({
    "node_modules/esbuild/index.js": 'exports.version = "0.20.2";',
    "a.ts": "",
  });
  expect((await build(cwd, "a.ts", "--out", "a.cjs")).stderr).toMatch(/esbuild >=.*found 0\.20\.2/);
});
