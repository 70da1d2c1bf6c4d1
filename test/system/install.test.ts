import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, repository, writeFiles } from "../cli/run-cli";
import { gitUrl, nodeOfVersion, npmInstall, packTarball, sh, shellWith } from "./installing";

jest.setTimeout(600_000);

const examples = join(repository, "docs", "examples");
const tsconfig = JSON.parse(readFileSync(join(examples, "build", "tsconfig.base.json"), "utf8"));
const compilers = { ts5: "5.9", ts6: "6", ts7: "7" };
const tools = Object.entries(compilers).map(([name, range]) => `${name}@npm:typescript@${range}`);

let tarball;
beforeAll(async () => void (tarball = await packTarball()));

test("publint and arethetypeswrong find nothing", async () => {
  const bin = (name) => join(repository, "node_modules", ".bin", name);
  expect(await sh(repository, [bin("publint"), "run", "--strict", tarball])).toContain("All good");
  expect(await sh(repository, [bin("attw"), tarball])).toContain("No problems found");
});

test("type-graphql 1.1.1 gets a message that says what to install", async () => {
  const folder = createFolder({ "package.json": {} });
  const old = ["type-graphql@1.1.1", "graphql@16", "class-validator", "reflect-metadata"];
  await npmInstall(folder, ["--legacy-peer-deps", tarball, ...old]);
  for (const load of ['require("subgraft")', 'await import("subgraft")']) {
    const program = `(async () => (${load}).buildSubgraph({ name: "a" }))()`;
    await expect(sh(folder, ["node", "-e", program])).rejects.toThrow(
      "npm install --save-exact type-graphql@2.0.0-rc.4",
    );
  }
});

describe.each([
  { source: "the tarball", major: 20, apollo: "2.14.4" },
  { source: "a git URL", major: 22, apollo: "latest" },
  { source: "the tarball", major: 24, apollo: "latest" },
])("from $source, on Node $major with @apollo/subgraph $apollo", ({ source, major, apollo }) => {
  let root, node;
  const installed = (path) => join(root, "node_modules", path);
  const cli = () => installed(".bin/subgraft");

  beforeAll(async () => {
    node = await nodeOfVersion(major);
    root = createFolder({ "package.json": {} });
    const others = [...tools, "tsx", `@types/node@${major}`, `@apollo/subgraph@${apollo}`];
    await npmInstall(root, [source === "a git URL" ? gitUrl : tarball, ...others], node);
    expect(await sh(root, ["node", "--version"], node)).toMatch(`v${major}.`);
  });

  /** Runs a program until its gateway has answered the query. */
  async function ask(cwd, args, query) {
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

  describe.each(["module", "commonjs"])('with "type": "%s"', (type) => {
    let count = 0;
    function project(example, options = {}) {
      const folder = join(root, `${type}-${count++}`);
      cpSync(join(examples, example), folder, { recursive: true });
      const compilerOptions = { ...tsconfig.compilerOptions, outDir: "out", ...options };
      writeFiles(folder, { "package.json": { type }, "tsconfig.json": { compilerOptions } });
      return folder;
    }
    const compile = (folder, name) => sh(folder, ["node", installed(`${name}/bin/tsc`)], node);

    async function expectQuickStart(folder, args) {
      expect(await ask(folder, args, "{ reviews { body product { name } } }")).toEqual({
        data: { reviews: [{ body: "Boils fast.", product: { name: "Kettle" } }] },
      });
    }

    test.each(Object.entries(compilers))("the quick start runs under %s (%s)", async (name) => {
      const folder = project("quick-start");
      await compile(folder, name);
      await expectQuickStart(folder, ["out/main.js"]);
    });

    test("the quick start runs under tsx", () =>
      expectQuickStart(project("quick-start"), ["--import", "tsx", "main.ts"]));

    test("the quick start runs under subgraft dev, which compiles with SWC", () =>
      expectQuickStart(project("quick-start"), [cli(), "dev"]));

    test("without experimentalDecorators, the message names the setting", async () => {
      const folder = project("quick-start", {
        experimentalDecorators: false,
        emitDecoratorMetadata: false,
      });
      const setting = '"experimentalDecorators": true';
      for (const args of [
        [cli(), "print", "products.ts"],
        ["--import", "tsx", "plain.ts"],
      ]) {
        writeFiles(folder, { "plain.ts": 'import { Key } from "subgraft"; @Key("id") class A {}' });
        await expect(sh(folder, ["node", ...args], node)).rejects.toThrow(setting);
      }
    });

    test("files that import each other load, and Apollo's library takes the SDL", async () => {
      const folder = project("build");
      await compile(folder, "ts6");
      writeFiles(folder, {
        "check.mjs": `
          import { buildSubgraphSchema } from "@apollo/subgraph";
          import { parse } from "graphql";
          import library from "./out/library.js";
          const { sdl } = await (library.default ?? library);
          const schema = buildSubgraphSchema([{ typeDefs: parse(sdl) }]);
          console.log(schema.getType("_Entity").getTypes().join());`,
      });
      expect(await sh(folder, ["node", "check.mjs"], node)).toBe("Author,Book\n");
      expect(await sh(folder, ["node", cli(), "print", "library.ts"], node)).toContain(
        "author: Author!",
      );
    });
  });

  test("plain JavaScript with descriptors serves, composes and answers", async () => {
    const folder = join(root, "plain");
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
    expect(await ask(folder, ["main.cjs"], "{ users(role: ADMIN) { name } }")).toEqual({
      data: { users: [{ name: "Ada" }] },
    });
  });
});
