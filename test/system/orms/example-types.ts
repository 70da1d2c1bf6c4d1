// Compiles the guides' examples against the built package, as a user's project would.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import flags from "../../../scripts/v8-flags.cjs";
import { createProject, repository } from "../../cli/run-cli";
import { sh } from "../installing";

/** Each line must fail, which shows that no option and no row is `any`. */
const mistakes = {
  drizzle: [
    "findPage(context.db, issues, { page, with: { autor: true } })",
    "findPage(context.db, issues, { page, parents: { project: [] } })",
    "findRows(context.db, issues, {}).then((rows) => rows[0]!.titel)",
  ],
  kysely: [
    "findPage(context.db, selectIssues(context), { page, parents: { tenant: [] } })",
    "findRows(context.db, selectIssues(context), {}).then((rows) => rows[0]!.tenant)",
  ],
  prisma: [
    'findPage(context.prisma, "isue", { page })',
    'findPage(context.prisma, "issue", { page, where: { tenant: 1 } })',
    'findPage(context.prisma, "issue", { page, parents: { project: [] } })',
    'findRows(context.prisma, "issue", { include: { autor: true } })',
    'findRows(context.prisma, "issue", {}).then((rows) => rows[0]!.titel)',
  ],
  typeorm: [
    "findPage(context.manager, IssueRow, { page, where: { tenant: 1 } })",
    "findPage(context.manager, IssueRow, { page, parents: { project: [] } })",
    "findRows(context.manager, IssueRow, {}).then((rows) => rows[0]!.titel)",
  ],
};

export async function typeErrorsOfExamples(type, prismaFolder) {
  const read = (path) =>
    readFileSync(join(repository, "docs/examples", path), "utf8")
      .replace('/tracker"', '/tracker.js"')
      .replace('"./client"', '"./client/index.js"');
  const examples = Object.entries(mistakes).map(([orm, lines]) => [
    `${orm}/issues.ts`,
    `${read(`${orm}/issues.ts`)}
    declare const context: Context, page: PageOf<typeof Issues>;
    ${lines.map((it) => `// @ts-expect-error\n${it};`).join("\n")}`,
  ]);
  const compilerOptions = {
    module: "nodenext",
    strict: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const project = createProject({
    ...Object.fromEntries(examples),
    "lists/tracker.ts": read("lists/tracker.ts"),
    "package.json": { type },
    "tsconfig.json": { compilerOptions, files: examples.map(([path]) => path) },
  });
  symlinkSync(join(prismaFolder, "client"), join(project, "prisma/client"));
  for (const name of ["drizzle-orm", "kysely", "typeorm"])
    symlinkSync(join(repository, "node_modules", name), join(project, "node_modules", name));
  return sh(project, [process.execPath, ...flags, require.resolve("typescript/bin/tsc")]);
}
