// node scripts/check-corpus.mjs <folder>
// Each subfolder holds the subgraphs of one supergraph, as .graphql files. Every one goes through
// `subgraft import` and is printed again; the generated code must type-check, and the printed
// subgraphs must compose to the same supergraph as the originals. And the supergraph, given back as
// `supergraph:` with each subgraph listed in turn, must keep its API. Run `npm run build` first.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { composeServices } from "@apollo/composition";
import { lexicographicSortSchema, parse, printSchema } from "graphql";
import ts from "typescript";
import { composeSubgraphsOf } from "../dist/cli/compose-config.js";
import { parseConfig } from "../dist/cli/config/parse-config.js";
import { runCommandLine } from "../dist/cli/run-command-line.js";
import { canonicalSdl } from "../test/import/canonical-sdl.cjs";

const repository = resolve(import.meta.dirname, "..");
const compilerOptions = {
  target: "es2022",
  module: "nodenext",
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  types: [],
};

function findSupergraphs(corpus) {
  const folders = fs.readdirSync(corpus, { withFileTypes: true }).filter((it) => !it.isFile());
  return folders.map(({ name }) => ({
    name,
    faults: [],
    subgraphs: fs
      .readdirSync(join(corpus, name))
      .filter((file) => file.endsWith(".graphql"))
      .map((file) => ({ name: basename(file, ".graphql"), file: resolve(corpus, name, file) })),
  }));
}

function createProject() {
  const project = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "subgraft-corpus-")));
  const modules = join(project, "node_modules");
  fs.mkdirSync(modules);
  fs.symlinkSync(repository, join(modules, "subgraft"), "junction");
  for (const peer of ["graphql", "type-graphql", "reflect-metadata", "class-validator"])
    fs.symlinkSync(join(repository, "node_modules", peer), join(modules, peer), "junction");
  fs.writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }));
  fs.writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return project;
}

/** `subgraft import` runs in this process, since starting it takes longer than its work. */
async function importAll({ name, subgraphs, faults }, project) {
  const { write } = process.stderr;
  for (const subgraph of subgraphs) {
    const out = join(project, name, subgraph.name);
    let messages = "";
    process.stderr.write = (text) => Boolean((messages += text));
    const exitCode = await runCommandLine(["import", subgraph.file, "--out", out]);
    process.stderr.write = write;
    if (exitCode === 0) subgraph.module = join(out, "subgraph.ts");
    else faults.push(`${subgraph.name}: ${messages}`);
  }
}

/** One process loads all modules, as `subgraft print` loads one. The command must agree with it. */
function printAll(supergraphs, cwd) {
  const node = (...args) =>
    execFileSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  const program = `
    const results = {};
    for (const url of process.argv.slice(1)) {
      results[url] = await import(url)
        .then((module) => module.default)
        .then(({ sdl }) => ({ sdl }), (error) => ({ fault: String(error) }));
    }
    console.log(JSON.stringify(results));`;
  const urlOf = ({ module }) => pathToFileURL(module).href;
  const importedOf = ({ subgraphs }) => subgraphs.filter(({ module }) => module);
  const urls = supergraphs.flatMap(importedOf).map(urlOf);
  const results = JSON.parse(
    node("--import", "subgraft/register", "--input-type=module", "--eval", program, ...urls),
  );
  for (const supergraph of supergraphs) {
    for (const subgraph of importedOf(supergraph)) {
      const { sdl, fault } = results[urlOf(subgraph)];
      subgraph.printed = sdl;
      if (fault) supergraph.faults.push(`${subgraph.name}: ${fault}`);
    }
  }

  const supergraph = supergraphs.findLast((it) => it.faults.length === 0);
  for (const { name, module, printed } of supergraph?.subgraphs ?? []) {
    if (node(join(repository, "dist/cli/main.js"), "print", module).trim() !== printed.trim())
      supergraph.faults.push(`${name}: subgraft print gives another schema.`);
  }
}

function compose(subgraphs, sdlOf, what) {
  const { supergraphSdl, errors } = composeServices(
    subgraphs.map((it) => ({
      name: it.name,
      url: `http://${it.name}`,
      typeDefs: parse(sdlOf(it)),
    })),
  );
  if (errors)
    throw new Error(`${what} do not compose: ${errors.map((it) => it.message).join("\n")}`);
  return canonicalSdl(supergraphSdl).split("\n");
}

function compare({ subgraphs, faults }) {
  try {
    const expected = compose(
      subgraphs,
      ({ file }) => fs.readFileSync(file, "utf8"),
      "The originals",
    );
    const actual = compose(subgraphs, ({ printed }) => printed, "The printed subgraphs");
    const longer = expected.length > actual.length ? expected : actual;
    const at = longer.findIndex((_, line) => expected[line] !== actual[line]);
    if (at >= 0) faults.push(`The supergraphs differ:\n- ${expected[at]}\n+ ${actual[at]}`);
  } catch (error) {
    faults.push(error.message);
  }
}

async function giveBack({ name, subgraphs, faults }, project) {
  const composeWith = (listed, supergraph) => {
    const entries = listed.map((it) => [it.name, { schema: { file: it.file } }]);
    const text = JSON.stringify({ supergraph, subgraphs: Object.fromEntries(entries) });
    return composeSubgraphsOf(parseConfig(text, "supergraph.yaml", project));
  };
  const apiOf = ({ apiSchema }) => printSchema(lexicographicSortSchema(apiSchema));
  try {
    const whole = await composeWith(subgraphs);
    const file = join(project, `${name}.graphql`);
    fs.writeFileSync(file, whole.sdl);
    for (const listed of [[], ...subgraphs.map((it) => [it])]) {
      const again = await composeWith(listed, file);
      const subject = `Given back with ${listed[0]?.name ?? "no subgraph"} listed`;
      if (apiOf(again) !== apiOf(whole)) faults.push(`${subject}, the API differs.`);
      for (const { code, level, text } of again.hints) {
        if (code === "SUPERGRAPH_ASSUMPTION" && level === "warn")
          faults.push(`${subject}: ${text}`);
      }
    }
  } catch (error) {
    faults.push(`Given back: ${error.message}`);
  }
}

function typeCheck(supergraphs, project) {
  const modulesOf = ({ subgraphs }) => subgraphs.flatMap(({ module }) => module ?? []);
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, noEmit: true },
    project,
  );
  const program = ts.createProgram(supergraphs.flatMap(modulesOf), options);
  const host = ts.createCompilerHost(options);
  for (const supergraph of supergraphs) {
    for (const module of modulesOf(supergraph)) {
      const found = ts.getPreEmitDiagnostics(program, program.getSourceFile(module));
      if (found.length > 0) supergraph.faults.push(ts.formatDiagnostics(found, host));
    }
  }
}

const [corpus, ...others] = process.argv.slice(2);
if (
  !corpus ||
  others.length > 0 ||
  !fs.statSync(corpus, { throwIfNoEntry: false })?.isDirectory()
) {
  console.error(
    "Usage: node scripts/check-corpus.mjs <folder with one folder for each supergraph>",
  );
  process.exit(2);
}

const supergraphs = findSupergraphs(corpus);
const project = createProject();
try {
  for (const supergraph of supergraphs) await importAll(supergraph, project);
  printAll(supergraphs, project);
  for (const supergraph of supergraphs) if (supergraph.faults.length === 0) compare(supergraph);
  for (const supergraph of supergraphs) await giveBack(supergraph, project);
  typeCheck(supergraphs, project);
} finally {
  fs.rmSync(project, { recursive: true, force: true });
}

for (const { name, faults } of supergraphs) {
  console.log(`${faults.length === 0 ? "ok  " : "FAIL"} ${name}`);
  for (const fault of faults) console.log(fault.trimEnd().replace(/^/gm, "       "));
}
const passed = supergraphs.filter(({ faults }) => faults.length === 0).length;
console.log(`${passed} of ${supergraphs.length}`);
process.exitCode = passed > 0 && passed === supergraphs.length ? 0 : 1;
