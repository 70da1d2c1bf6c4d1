// The generated code under TypeScript itself: checked strictly, then emitted in each way and run.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { createProject, node, writeFiles } from "../cli/run-cli";
import { randomSubgraph } from "../import/random-subgraph";
import { evaluate, generate } from "../import/round-trip";
import { supergraphs } from "../import/supergraphs";

const schemas = [
  ...Object.values(supergraphs)
    .map(({ a, b }) => (b ? [a, b] : [a]))
    .flat(),
  ...Array.from(
    { length: Number(process.env.IMPORT_SEEDS ?? 20) },
    (_, seed) => randomSubgraph(seed).disguised,
  ),
];
const common = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true };
let project, files;

beforeAll(async () => {
  project = createProject({ "package.json": { type: "module" } });
  files = schemas.map((_, index) => join(project, `${index}.ts`));
  for (const [index, sdl] of schemas.entries())
    writeFiles(project, { [`${index}.ts`]: (await generate(sdl, "imported")).code });
});

test("it passes the strictest settings, and builds the same as ESM and CommonJS, with and without metadata", async () => {
  const program = ts.createProgram(files, {
    ...common,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts"],
    types: [],
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noImplicitOverride: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
  });
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe(
    "",
  );

  program.emit();
  const expected = [];
  for (const [index, file] of files.entries()) {
    const code = readFileSync(file, "utf8");
    const compilerOptions = { ...common, module: ts.ModuleKind.CommonJS };
    writeFiles(project, {
      [`${index}.cjs`]: ts.transpileModule(code, { compilerOptions }).outputText,
    });
    expected.push((await evaluate(code, false).default).sdl);
  }
  const script = `
    import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    const printed = { esm: [], commonjs: [] };
    for (let index = 0; index < ${files.length}; index++) {
      printed.esm.push((await (await import("./" + index + ".js")).default).sdl);
      printed.commonjs.push((await require("./" + index + ".cjs").default).sdl);
    }
    console.log(JSON.stringify(printed));`;
  writeFiles(project, { "run.js": script });
  const printed = JSON.parse(execFileSync(node, [join(project, "run.js")], { encoding: "utf8" }));
  expect(printed).toEqual({ esm: expected, commonjs: expected });
}, 180_000);
