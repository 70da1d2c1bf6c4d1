// Compiles the files of typed/ against the built package, as ESM and as CommonJS. A line that follows
// `// error: TEXT` must be refused, with TEXT in the first two lines of the message. No other may be.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import flags from "../../scripts/v8-flags.cjs";
import { createProject, repository, writeFiles } from "../cli/run-cli";

const cases = join(__dirname, "typed");
const formats = ["module", "commonjs"];

function compile(tsc, project, options) {
  const compilerOptions = {
    target: "es2022",
    lib: ["es2022"],
    types: [],
    module: "nodenext",
    strict: true,
    experimentalDecorators: true,
    declaration: true,
    skipLibCheck: true,
    noEmit: true,
    ...options,
  };
  writeFiles(project, { "tsconfig.json": { compilerOptions } });
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, tsc], {
    cwd: project,
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return stdout
    .split(/\n(?=\S)/)
    .filter(Boolean)
    .map((message) => [
      message.replace(/\((\d+),[^]*/, ":$1"),
      message.split("\n").slice(0, 2).join("\n"),
    ]);
}

function projectWithScalars(files) {
  const project = createProject(files);
  const scalars = join("node_modules", "graphql-scalars");
  symlinkSync(join(repository, scalars), join(project, scalars), "junction");
  return project;
}

export function expectMarkedErrors(tsc, options) {
  const project = projectWithScalars({});
  const expected = {};
  for (const type of formats) {
    cpSync(cases, join(project, type), { recursive: true });
    writeFiles(project, { [`${type}/package.json`]: { type } });
    for (const file of readdirSync(cases)) {
      for (const [index, line] of readFileSync(join(cases, file), "utf8").split("\n").entries()) {
        const [, text] = line.split("// error: ");
        if (text) expected[`${type}/${file}:${index + 2}`] = expect.stringContaining(text);
      }
    }
  }
  expect(Object.keys(expected).length).toBeGreaterThan(100);
  expect(Object.fromEntries(compile(tsc, project, options))).toEqual(expected);
}

export function expectNullableByDefault(tsc) {
  const project = createProject({
    "a.mts": `import { Arg, Field } from "subgraft/typed";
      declare module "subgraft/typed" { interface TypedSettings { nullableByDefault: true } }
      export class A {
        @Field(() => [String]) a!: (string | null)[] | null;
        @Field(() => String, { nullable: false }) b!: string | null;
        c(@Arg("c", () => String) _c: string) {}
      }`,
  });
  expect(compile(tsc, project).map(([place]) => place)).toEqual(["a.mts:5", "a.mts:6"]);
}
