// Compares the CPU that tsc takes for 2,000 fields with the imports of subgraft/typed and without.
// Usage: npm run build && node bench/type-check.mjs [ROUNDS] [PATH OF ANOTHER bin/tsc] [--docs]
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { median } from "./measure/median.mjs";
import { writeRegions } from "./report/docs.mjs";

const repository = join(import.meta.dirname, "..");
const { values, positionals } = parseArgs({
  options: { docs: { type: "boolean" } },
  allowPositionals: true,
});
const rounds = Number(positionals[0] ?? 5);
const tsc = resolve(positionals[1] ?? join(repository, "node_modules/typescript/bin/tsc"));
const types = 100;
const limit = 2;

const ours = "BatchResolver, ForeignKey, Key, Reference, ReferenceResolver, Roots";
const theirs = "Arg, Field, FieldResolver, Float, ID, InputType, Int, Mutation, ObjectType, Query";
const imports = {
  unchecked: `import { ${ours} } from "subgraft";\nimport { ${theirs} } from "type-graphql";`,
  typed: `import { ${ours}, ${theirs} } from "subgraft/typed";`,
};

/** 20 fields: 12 of an entity, 3 of an input, and 5 resolvers that return rows. No two types are alike. */
function declarations(n) {
  const next = (n + 1) % types;
  return `
enum Kind${n} { A = "A", B = "B" }
interface Row${n} { id: number; name${n}: string; count: number; open: boolean; kind: Kind${n}; nextId: string }
declare const rows${n}: Row${n}[];
@ObjectType() @Key("id")
export class Type${n} {
  nextId!: string;
  @Field(() => ID) id!: string;
  @Field(() => String) name${n}!: string;
  @Field(() => String, { nullable: true }) note?: string | null;
  @Field(() => Int) count!: number;
  @Field(() => Float, { nullable: true, description: "Of ${n}" }) price!: number | null;
  @Field(() => Boolean) open!: boolean;
  @Field(() => Date) at!: Date;
  @Field(() => Kind${n}) kind!: Kind${n};
  @Field(() => [String], { nullable: "items" }) tags!: (string | null)[];
  @Field(() => Type${next}) @ForeignKey("nextId") next?: Type${next};
  @Field(() => [Type${next}]) others!: Type${next}[];
  @Field(() => String) get label(): string { return this.name${n}; }
  @ReferenceResolver({ batch: true })
  static async byIds(@Reference("id") ids: string[]) { return rows${n}.slice(ids.length); }
}
@InputType()
export class Input${n} {
  @Field(() => String) name${n}!: string;
  @Field(() => Int, { defaultValue: ${n} }) count!: number;
  @Field(() => Kind${n}, { nullable: true }) kind?: Kind${n} | null;
}
export class Resolver${n} {
  @Query(() => Type${n}, { nullable: true })
  one(@Arg("id", () => ID) id: string) { return rows${n}.find((row) => row.nextId === id); }
  @Query(() => [Type${n}])
  async all(@Arg("first", () => Int, { nullable: true }) first?: number | null) { return rows${n}.slice(first ?? 0); }
  @Mutation(() => Type${n})
  async add(@Arg("input", () => Input${n}) input: Input${n}) { return rows${n}[input.count]!; }
  @FieldResolver(() => Int) score() { return ${n}; }
  @BatchResolver(() => [Type${next}], { match: "nextId" })
  async children(@Roots("id") ids: string[]) { return rows${next}.slice(ids.length); }
}`;
}

function writeProject(folder, name) {
  const body = Array.from({ length: types }, (_, n) => declarations(n)).join("\n");
  const compilerOptions = {
    target: "es2022",
    lib: ["es2022"],
    types: [],
    module: "nodenext",
    strict: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    noEmit: true,
  };
  writeFileSync(join(folder, `${name}.mts`), `${imports[name]}\n${body}`);
  const config = { compilerOptions, files: [`${name}.mts`] };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(config));
}

/** By the shell's clock, which counts the native process that TypeScript 7 starts. */
function cpuSeconds(config) {
  const script = 'TIMEFORMAT="%U %S"; time "$@"';
  const command = ["-c", script, "bash", process.execPath, tsc, "-p", config];
  const env = { ...process.env, LC_ALL: "C" };
  const { status, stdout, stderr } = spawnSync("bash", command, { encoding: "utf8", env });
  if (status !== 0) throw new Error(`tsc failed:\n${stdout}${stderr}`);
  const [user, system] = stderr.trim().split(" ").map(Number);
  return user + system;
}

const folder = mkdtempSync(join(tmpdir(), "subgraft-type-check-"));
try {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(repository, join(folder, "node_modules/subgraft"));
  symlinkSync(
    join(repository, "node_modules/type-graphql"),
    join(folder, "node_modules/type-graphql"),
  );
  const seconds = { unchecked: [], typed: [] };
  for (const name in seconds) writeProject(folder, name);
  for (let round = 0; round < rounds; round++)
    for (const name in seconds) seconds[name].push(cpuSeconds(join(folder, `${name}.json`)));

  const [unchecked, typed] = [median(seconds.unchecked), median(seconds.typed)];
  const version = spawnSync(process.execPath, [tsc, "-v"], { encoding: "utf8" }).stdout.trim();
  console.log(`tsc ${version}, ${types * 20} fields, the median of ${rounds} rounds`);
  console.log(
    `Unchecked: ${unchecked.toFixed(2)} s of CPU. subgraft/typed: ${typed.toFixed(2)} s.`,
  );
  console.log(`Ratio: ${(typed / unchecked).toFixed(2)}. The target is at most ${limit}.`);
  if (values.docs) {
    const [major] = /\d+/.exec(version);
    const machine = `${availableParallelism()} cores of ${cpus()[0].model}`;
    const text = `On TypeScript ${major}, the checks take ${(typed / unchecked).toFixed(1)} times the CPU (${machine}).`;
    writeRegions([["bench/README.md", `typescript-${major}`, text]]);
  }
  process.exitCode = typed / unchecked <= limit ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
