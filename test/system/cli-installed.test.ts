import { existsSync } from "node:fs";
import { join } from "node:path";
import { answerIn, answering, tsconfig } from "../cli/modules";
import { writeFiles } from "../cli/run-cli";
import { execute, installedProject, nodeOfVersion } from "./installing";

let project, modules;

const imports = `import { Box, Shape, Size } from "./box.js"; import { word } from "@/word.mjs";`;
const main = answering(
  "`${process.versions.node.split('.')[0]} ${Size.Large} ${new Box(word).word}`",
  imports,
);

beforeAll(async () => {
  ({ folder: project, modules } = await installedProject("cli", {
    "package.json": {},
    "tsconfig.json": tsconfig({ paths: { "@/*": ["./*"] } }),
    "word.mts": 'export const word: string = "boxed";',
  }));
  for (const type of ["module", "commonjs"]) {
    writeFiles(join(project, type), {
      "package.json": { type },
      "main.ts": main,
      "script.ts": `${imports} console.log(Size.Large, new Box(word).word);`,
      // Node's own type stripping refuses enums and parameter properties.
      "box.ts": `export enum Size { Large = "L" } export interface Shape {}
        export class Box { constructor(readonly word: string) {} }`,
    });
  }
}, 600_000);

test.each([20, 22, 24, 26])(
  "the installed command and subgraft/register load TypeScript on Node %i, in a project without the compiler",
  async (major) => {
    expect(existsSync(join(modules, "typescript"))).toBe(false);
    const node = await nodeOfVersion(major);
    for (const type of ["module", "commonjs"]) {
      const command = [join(modules, ".bin/subgraft"), "print", `${type}/main.ts`];
      expect(answerIn(await execute(project, command, node))).toBe(`${major} L boxed`);
      const script = ["node", "--import", "subgraft/register", `${type}/script.ts`];
      expect(await execute(project, script, node)).toEqual({ stdout: "L boxed\n", stderr: "" });
    }
  },
  300_000,
);
