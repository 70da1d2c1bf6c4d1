import { existsSync } from "node:fs";
import { join } from "node:path";
import { answerIn, answering, tsconfig } from "../cli/modules";
import { createFolder, writeFiles } from "../cli/run-cli";
import { nodeOfVersion, npmInstall, packTarball, sh } from "./installing";

const minutes = 60_000;
let project;

const main = answering(
  "`${process.versions.node.split('.')[0]} ${Size.Large} ${new Box(word).word}`",
  `import { Box, Shape, Size } from "./box.js"; import { word } from "@/word.mjs";`,
);

beforeAll(async () => {
  project = createFolder({
    "package.json": {},
    "tsconfig.json": tsconfig({ paths: { "@/*": ["./*"] } }),
    "word.mts": 'export const word: string = "boxed";',
  });
  for (const type of ["module", "commonjs"]) {
    writeFiles(join(project, type), {
      "package.json": { type },
      "main.ts": main,
      // Node's own type stripping refuses enums and parameter properties.
      "box.ts": `export enum Size { Large = "L" } export interface Shape {}
        export class Box { constructor(readonly word: string) {} }`,
    });
  }
  await npmInstall(project, [await packTarball()]);
}, 5 * minutes);

async function expectToLoadOn(major) {
  const node = await nodeOfVersion(major);
  for (const type of ["module", "commonjs"]) {
    const command = ["node_modules/.bin/subgraft", "print", `${type}/main.ts`];
    const stdout = await sh(project, command, node);
    expect(answerIn({ stdout, stderr: "" })).toBe(`${major} L boxed`);
  }
}

test.each([20, 22, 24])(
  "the installed command loads TypeScript on Node %i, in a project without the compiler",
  async (major) => {
    expect(existsSync(join(project, "node_modules/typescript"))).toBe(false);
    await expectToLoadOn(major);
  },
  3 * minutes,
);

test(
  "and in a project with TypeScript 7",
  async () => {
    await npmInstall(project, ["typescript@7"]);
    await expectToLoadOn(parseInt(process.versions.node));
  },
  3 * minutes,
);
