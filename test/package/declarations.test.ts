import { join } from "node:path";
import ts from "typescript";
import { exports as entries } from "../../package.json";
import { repository } from "../cli/run-cli";

test("every entry's declarations compile under the strictest options, without skipLibCheck", () => {
  const files = Object.values(entries)
    .flatMap((it) => (typeof it === "string" ? it : Object.values(it)))
    .filter((file) => file.endsWith("js"))
    .map((file) => join(repository, file.replace(/(m?)js$/, "d.$1ts")));
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: ["node"],
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noImplicitOverride: true,
  };
  const program = ts.createProgram(files, options);
  // Other packages' declarations are theirs to check.
  const ours = program.getSourceFiles().filter((it) => !it.fileName.includes("/node_modules/"));
  const found = ours.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(ours.map((it) => join(it.fileName))).toEqual(expect.arrayContaining(files));
  expect(ts.formatDiagnostics(found, ts.createCompilerHost(options))).toBe("");
}, 180_000);
