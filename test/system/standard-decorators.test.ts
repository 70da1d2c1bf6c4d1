import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { tsconfig } from "../cli/modules";
import { createProject, node, writeFiles } from "../cli/run-cli";

test("tsx compiles a shared package with standard decorators, and the error says so", () => {
  const folder = createProject({
    "app/tsconfig.json": tsconfig(),
    "app/main.ts": 'import "subgraft"; import "../shared/money";',
    "shared/money.ts": `import { Field, ObjectType } from "type-graphql";
      @ObjectType() export class Money { @Field(() => String) amount!: string; }`,
  });
  const args = ["--import", pathToFileURL(require.resolve("tsx")).href, "main.ts"];
  const run = () => spawnSync(node, args, { cwd: join(folder, "app"), encoding: "utf8" });
  expect(run().stderr).toMatch(/field "amount" was compiled as a standard decorator.*"include"/);

  writeFiles(folder, { "app/tsconfig.json": { ...tsconfig(), include: [".", "../shared"] } });
  expect(run()).toMatchObject({ status: 0, stderr: "" });
});
