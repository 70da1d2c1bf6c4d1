// Measures how long an edit takes to show at the gateway of `subgraft dev`: from the write of the
// file to the first answer that has it. Usage: npm run build && node bench/edit-latency.mjs [EDITS] [--large]
// With --large, one module stands among 29 mocked subgraphs of a supergraph with 1,500 types.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "./measure/median.mjs";

const isLarge = process.argv.includes("--large");
const edits = Number(process.argv.slice(2).find((word) => word !== "--large") ?? 10);
const repository = join(import.meta.dirname, "..");
const subgraphs = isLarge ? ["one"] : ["one", "two", "three", "four"];
const typesPerSubgraph = 10;
const pollMs = 10;
const deadlineMs = 120_000;

/** A pause lets the process that stands by for the next edit finish starting. */
const scenarios = [
  { name: "A resolver's body", changesSchema: false, pauseMs: 3_000 },
  { name: "A new field", changesSchema: true, pauseMs: 3_000 },
  { name: "A new field, right after another edit", changesSchema: true, pauseMs: 0 },
];

/** Every subgraph adds a field to each of the shared entities. */
function moduleText(name, field = name, value = 0) {
  const entities = Array.from({ length: typesPerSubgraph }, (_, index) => `Entity${index}`);
  const classes = entities.map(
    (entity) => `@ObjectType() @Key("id")
class ${entity} { @Field(() => ID) id!: string; @Field(() => String) ${name}() { return this.id; } }`,
  );
  return `import { buildSubgraph, Key } from "subgraft";
import { Field, ID, Int, ObjectType, Query, Resolver } from "type-graphql";
${classes.join("\n")}
@Resolver()
class Queries {
  @Query(() => Int) ${field}() { return ${value}; }
  ${entities.map((entity) => `@Query(() => [${entity}]) ${name}${entity}() { return []; }`).join("\n")}
}
export default buildSubgraph({ name: "${name}", resolvers: [Queries] });
`;
}

/** Each type has a field in each of three subgraphs. */
async function largeSupergraph() {
  const { composeSupergraph } = await import("../dist/supergraph/index.js");
  const link = '@link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';
  const teams = Array.from({ length: 29 }, (_, team) => {
    const types = Array.from({ length: 1500 }, (_, type) => type)
      .filter((type) => [type, type + 7, type + 11].some((home) => home % 29 === team))
      .map((type) => `type T${type} @key(fields: "id") { id: ID! f${team}: Int }`);
    const sdl = `extend schema ${link} type Query { t${team}: T${team} } ${types.join("\n")}`;
    return { name: `team${team}`, url: "", sdl };
  });
  return (await composeSupergraph(teams)).sdl;
}

async function writeProject(folder) {
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write("package.json", '{ "type": "module" }');
  write("tsconfig.json", '{ "compilerOptions": { "experimentalDecorators": true } }');
  const entries = subgraphs.map((name) => `  ${name}: { schema: { module: ${name}.ts } }`);
  if (isLarge) write("all.graphql", await largeSupergraph());
  write(
    "supergraph.yaml",
    [isLarge ? "supergraph: all.graphql" : "", "subgraphs:", ...entries].join("\n"),
  );
  for (const name of subgraphs) write(`${name}.ts`, moduleText(name));

  const installed = join(folder, "node_modules");
  mkdirSync(installed);
  symlinkSync(repository, join(installed, "subgraft"), "junction");
  for (const peer of ["graphql", "type-graphql", "reflect-metadata", "class-validator"]) {
    symlinkSync(join(repository, "node_modules", peer), join(installed, peer), "junction");
  }
}

async function urlOf(dev) {
  for await (const line of createInterface({ input: dev.stdout })) {
    const url = /^The gateway is at (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error("subgraft dev ended before it served anything. Run npm run build first.");
}

async function ask(url, field) {
  const headers = { "content-type": "application/json" };
  const body = JSON.stringify({ query: `{ ${field} }` });
  const { data } = await (await fetch(url, { method: "POST", headers, body })).json();
  return data?.[field];
}

async function timeEdit(folder, url, field, value) {
  const start = performance.now();
  writeFileSync(join(folder, "one.ts"), moduleText("one", field, value));
  while ((await ask(url, field)) !== value) {
    if (performance.now() - start > deadlineMs) throw new Error("The edit never showed.");
    await sleep(pollMs);
  }
  return (performance.now() - start) / 1000;
}

if (!Number.isInteger(edits) || edits < 1) throw new Error("EDITS must be a whole number above 0.");
const folder = mkdtempSync(join(tmpdir(), "subgraft-edit-latency-"));
await writeProject(folder);
const command = [join(repository, "dist/cli/main.js"), "dev", "--port", "0"];
const dev = spawn(process.execPath, command, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
const ended = once(dev, "exit");
try {
  const url = await urlOf(dev);
  const rows = ["| Edit | Median | Slowest |", "| --- | --- | --- |"];
  let value = 0;
  for (const { name, changesSchema, pauseMs } of scenarios) {
    const times = [];
    while (times.length < edits) {
      await sleep(pauseMs);
      value++;
      times.push(await timeEdit(folder, url, changesSchema ? `field${value}` : "one", value));
    }
    rows.push(`| ${name} | ${median(times).toFixed(2)} s | ${Math.max(...times).toFixed(2)} s |`);
  }
  const machine = `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`;
  console.log(`${rows.join("\n")}\n\n${edits} edits of each kind, on ${machine}.`);
} finally {
  dev.kill();
  await ended;
  rmSync(folder, { recursive: true });
}
