import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import flags from "../../scripts/v8-flags.cjs";
import { repository, writeFiles } from "../cli/run-cli";
import {
  installedProject,
  nodeOfVersion,
  npmInstall,
  packTarball,
  sh,
  shellWith,
  tscOfVersion,
} from "./installing";
import { versions } from "./versions";

jest.setTimeout(600_000);

const examples = join(repository, "docs", "examples");
const tsconfig = JSON.parse(readFileSync(join(examples, "build", "tsconfig.base.json"), "utf8"));
const cli = "../node_modules/.bin/subgraft";

test("publint and arethetypeswrong find nothing", async () => {
  const tarball = await packTarball();
  const check = (name, ...args) =>
    sh(repository, ["node", ...flags, join(repository, "node_modules", ".bin", name), ...args]);
  expect(await check("publint", "run", "--strict", tarball)).toContain("All good");
  // That entry is for `node --import`, and exports nothing.
  expect(await check("attw", tarball, "--exclude-entrypoints", "register")).toContain(
    "No problems found",
  );
});

test("type-graphql 1.1.1 gets a message that says what to install", async () => {
  const { folder, modules } = await installedProject("old", { "package.json": {} });
  await npmInstall(folder, [
    "--legacy-peer-deps",
    "--ignore-scripts",
    `type-graphql@${versions.oldTypeGraphql}`,
    `class-validator@${versions.classValidator}`,
  ]);
  cpSync(join(modules, "subgraft"), join(folder, "node_modules/subgraft"), { recursive: true });
  for (const load of ['require("subgraft")', 'await import("subgraft")']) {
    const program = `(async () => (${load}).buildSubgraph({ name: "a" }))()`;
    await expect(sh(folder, ["node", "-e", program])).rejects.toThrow(
      "npm install --save-exact type-graphql@2.0.0-rc.4",
    );
  }
});

/** Runs a program until its gateway has answered the query. */
async function ask(cwd, node, args, query) {
  const env = { ...shellWith(node), PORT: "0" };
  const child = spawn(node, args, { cwd, env });
  const closed = once(child, "close");
  try {
    const url = await new Promise((resolve, reject) => {
      let printed = "";
      child.stderr.on("data", (text) => (printed += text));
      child.stdout.on("data", (text) => {
        const found = /The gateway is at (\S+)\n/.exec((printed += text));
        if (found) resolve(found[1]);
      });
      closed.then(() => reject(new Error(printed)));
    });
    const headers = { "content-type": "application/json" };
    const reply = await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) });
    return JSON.parse(await reply.text());
  } finally {
    child.kill();
    await closed;
  }
}

let count = 0;
/** A copy of an example, with the types of this version of Node, and that Node. */
async function project(example, { type, major }, options = {}) {
  const compilerOptions = { ...tsconfig.compilerOptions, outDir: "out", ...options };
  const { folder, modules } = await installedProject(`${example}-${count++}`);
  cpSync(join(examples, example), folder, { recursive: true });
  writeFiles(folder, { "package.json": { type }, "tsconfig.json": { compilerOptions } });
  mkdirSync(join(folder, "node_modules/@types"), { recursive: true });
  symlinkSync(join(modules, `types-${major}`), join(folder, "node_modules/@types/node"));
  return { folder, node: await nodeOfVersion(major) };
}

const compile = async (folder, typescript) =>
  sh(folder, ["node", ...flags, await tscOfVersion(typescript)]);

async function expectQuickStart({ folder, node }, args) {
  expect(await ask(folder, node, args, "{ reviews { body product { name } } }")).toEqual({
    data: { reviews: [{ body: "Boils fast.", product: { name: "Kettle" } }] },
  });
}

// Each module type meets each version of Node, and each compiler.
describe.each([
  { type: "module", major: 20, typescript: 5 },
  { type: "module", major: 22, typescript: 6 },
  { type: "module", major: 24, typescript: 7 },
  { type: "commonjs", major: 20, typescript: 7 },
  { type: "commonjs", major: 22, typescript: 5 },
  { type: "commonjs", major: 24, typescript: 6 },
])('with "type": $type on Node $major, the quick start runs', (row) => {
  test(`under TypeScript ${row.typescript}`, async () => {
    const copy = await project("quick-start", row);
    await compile(copy.folder, row.typescript);
    await expectQuickStart(copy, ["out/main.js"]);
  });

  test("under tsx", async () =>
    expectQuickStart(await project("quick-start", row), ["--import", "tsx", "main.ts"]));
});

describe.each([
  { type: "module", major: 22, apollo: "new" },
  { type: "commonjs", major: 20, apollo: "old" },
])('with "type": $type on Node $major', ({ apollo, ...row }) => {
  test("the quick start runs under subgraft dev, which compiles with SWC", async () =>
    expectQuickStart(await project("quick-start", row), [cli, "dev"]));

  test("without experimentalDecorators, the message names the setting", async () => {
    const { folder, node } = await project("quick-start", row, {
      experimentalDecorators: false,
      emitDecoratorMetadata: false,
    });
    writeFiles(folder, { "plain.ts": 'import { Key } from "subgraft"; @Key("id") class A {}' });
    for (const args of [
      [cli, "print", "products.ts"],
      ["--import", "tsx", "plain.ts"],
    ]) {
      await expect(sh(folder, ["node", ...args], node)).rejects.toThrow(
        '"experimentalDecorators": true',
      );
    }
  });

  test(`files that import each other load, and @apollo/subgraph ${versions.apolloSubgraph[apollo]} takes the SDL`, async () => {
    const { folder, node } = await project("build", row);
    await compile(folder, 6);
    writeFiles(folder, {
      "check.mjs": `
        import { buildSubgraphSchema } from "${apollo}-subgraph";
        import { parse } from "graphql";
        import library from "./out/library.js";
        const { sdl } = await (library.default ?? library);
        const schema = buildSubgraphSchema([{ typeDefs: parse(sdl) }]);
        console.log(schema.getType("_Entity").getTypes().join());`,
    });

    expect(await sh(folder, ["node", "check.mjs"], node)).toBe("Author,Book\n");
    expect(await sh(folder, ["node", cli, "print", "library.ts"], node)).toContain(
      "author: Author!",
    );
  });
});

test.each([20, 24])(
  "plain JavaScript with descriptors serves, composes and answers on Node %i",
  async (major) => {
    const { folder } = await installedProject(`plain-${major}`);
    cpSync(join(examples, "descriptors", "accounts.mjs"), join(folder, "accounts.mjs"));
    writeFiles(folder, {
      "main.cjs": `
      const { serveSubgraph } = require("subgraft/server");
      const { composeSupergraph, serveGateway } = require("subgraft/supergraph");
      import("./accounts.mjs").then(async (module) => {
        const subgraph = await module.default;
        const { url } = await serveSubgraph(subgraph);
        const gateway = await serveGateway(await composeSupergraph([{ ...subgraph, url }]));
        console.log("The gateway is at " + gateway.url);
      });`,
    });
    expect(
      await ask(
        folder,
        await nodeOfVersion(major),
        ["main.cjs"],
        "{ users(role: ADMIN) { name } }",
      ),
    ).toEqual({
      data: { users: [{ name: "Ada" }] },
    });
  },
);
