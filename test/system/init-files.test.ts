import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { findOrigin } from "../../src/cli/init/own-origin";
import { planProject } from "../../src/cli/init/plan-project";
import { writeProject } from "../../src/cli/init/write-project";
import { createFolder, repository, runCli } from "../cli/run-cli";

const installed = { dependencies: { subgraft: "file:../subgraft-0.1.0.tgz" } };

const read = (folder, path) => readFileSync(join(folder, path), "utf8");
const manifestOf = (folder) => JSON.parse(read(folder, "package.json"));
const init = (folder) => writeProject(folder, planProject(folder).files);

function contentsOf(folder) {
  const isFile = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile();
  const paths = readdirSync(folder, { recursive: true });
  return Object.fromEntries(paths.map((path) => [path, isFile(path) ? read(folder, path) : null]));
}

test("a checkout writes a project that holds a packed copy of it, and only once", async () => {
  const cwd = createFolder();
  const { code, stdout, stderr } = await runCli(["init", "Jo's Café"], { cwd });
  expect([code, stdout]).toEqual([0, ""]);
  expect(stderr).toContain(`Next:\n  cd 'Jo'\\''s Café'\n  npm install\n  npm run dev\n`);

  const folder = join(cwd, "Jo's Café");
  const manifest = manifestOf(folder);
  expect(manifest).toMatchObject({ name: "jo-s-cafe", private: true, type: "module" });
  expect(manifest.dependencies).toMatchObject({
    graphql: expect.stringMatching(/^\^16\./),
    subgraft: expect.stringMatching(/^file:vendor\/subgraft-.*\.tgz$/),
    "type-graphql": "2.0.0-rc.4",
  });
  expect(read(folder, ".gitignore")).toBe("node_modules\ndist\n.env\n");

  const tarball = manifest.dependencies.subgraft.slice("file:".length);
  const tar = (...args) => execFileSync("tar", args, { cwd: folder, encoding: "utf8" });
  expect(tar("-tzf", tarball)).toContain("package/dist/cli/init/template/supergraph.yaml\n");
  expect(JSON.parse(tar("-xzOf", tarball, "package/package.json")).scripts).toBeUndefined();

  const before = contentsOf(folder);
  const again = await runCli(["init"], { cwd: folder });
  expect(again.code).toBe(2);
  expect(again.stderr).toContain("  supergraph.yaml exists\n");
  expect(contentsOf(folder)).toEqual(before);
});

test("without npm a checkout writes nothing, and says why", async () => {
  const cwd = createFolder();
  const { code, stderr } = await runCli(["init", "shop"], { cwd, env: { PATH: cwd } });
  expect([code, contentsOf(cwd)]).toEqual([2, {}]);
  expect(stderr).toContain("Is npm on the PATH?");
});

test("the package.json that npm install leaves is completed", () => {
  const folder = createFolder({ "package.json": installed });
  init(folder);
  expect(manifestOf(folder)).toMatchObject({
    ...installed,
    type: "module",
    scripts: { dev: "subgraft dev --env-file-if-exists .env" },
  });
});

test("a folder with code of its own keeps its module type", () => {
  const folder = createFolder({ "package.json": installed, "old.js": "module.exports = 1" });
  init(folder);
  expect(manifestOf(folder).type).toBeUndefined();
});

test("the user's package.json, .gitignore and README lose nothing", () => {
  const theirs = {
    name: "mine",
    type: "commonjs",
    custom: { kept: [1] },
    scripts: { lint: "eslint", test: 'echo "Error: no test specified" && exit 1' },
    dependencies: { graphql: "16.13.0", typescript: "5.9.2" },
    devDependencies: { subgraft: "github:someone/subgraft#v1" },
  };
  const folder = createFolder({
    "package.json": `\uFEFF${JSON.stringify(theirs, null, "\t")}`,
    ".gitignore": "/node_modules/\r\n.env",
    "README.md": "Mine.",
  });
  init(folder);

  const manifest = manifestOf(folder);
  const test = expect.stringContaining("--test");
  expect(manifest).toMatchObject({ ...theirs, scripts: { lint: "eslint", test } });
  expect(Object.keys(manifest.devDependencies)).toEqual(["@types/node", "esbuild", "subgraft"]);
  expect(manifest.dependencies.subgraft).toBeUndefined();
  expect(read(folder, "package.json")).toMatch(/^{\n\t"name"/);
  expect(read(folder, ".gitignore")).toBe("/node_modules/\r\n.env\ndist\n");
  expect(read(folder, "README.md")).toBe("Mine.");
});

test.each([
  [{ "src/reviews/review.ts": "mine" }, "review.ts exists"],
  [{ src: "a file" }, "src is not a folder"],
  [{ ".gitignore/x": "" }, ".gitignore exists"],
  [{ "package.json/x": "" }, "package.json exists"],
  [{ ".gitignore": "d\0i\0s\0t\0" }, "Save it as UTF-8"],
  [{ vendor: "" }, "vendor is not a folder"],
  [{ "package.json": { scripts: { dev: "vite" } } }, 'has the script "dev"'],
  [{ "package.json": { dependencies: { graphql: "^17.0.0" } } }, "graphql ^17.0.0, where"],
  ...["16.8.1", "~16.11.0", "<16.12", "npm:graphql@15"].map((graphql) => [
    { "package.json": { dependencies: { graphql } } },
    `graphql ${graphql}, where subgraft needs ^16.12.0`,
  ]),
  [{ "package.json": { dependencies: { "type-graphql": "^1.1.1" } } }, "needs 2.0.0-rc.4"],
  [{ "package.json": { dependencies: { "graphql-scalars": "^2.0.1" } } }, "needs ^1.25.0"],
  [{ "package.json": { devDependencies: { esbuild: "0.19.0" } } }, "needs >=0.21.1"],
  ...["a: [", "- a", "allowBuilds: [esbuild]"].map((text) => [
    { "pnpm-workspace.yaml": text },
    "pnpm-workspace.yaml, then run init again",
  ]),
  [{ "package.json": "{ oops" }, "package.json, then run init again"],
  [{ "package.json": [] }, "It must contain a JSON object"],
  [{ "package.json": { scripts: null } }, '"scripts" must be an object of strings'],
])("nothing is written beside %j", (files, message) => {
  const folder = createFolder(files);
  const before = contentsOf(folder);
  expect(() => init(folder)).toThrow(message);
  expect(contentsOf(folder)).toEqual(before);
});

test.each([
  ...[">=16.12.0", "^16.8.1", "16.x", "^15 || ^16", "*", "catalog:"].map((it) => ["graphql", it]),
  ["type-graphql", "^2.0.0-rc.2"],
])("%s %s can be met, and stays", (name, range) => {
  const dependencies = { ...installed.dependencies, [name]: range };
  const folder = createFolder({ "package.json": { dependencies } });
  init(folder);
  expect(manifestOf(folder).dependencies[name]).toBe(range);
});

test("the project names every peer that subgraft requires, and every peer of those", () => {
  const folder = createFolder({ "package.json": installed });
  init(folder);
  const { packages } = JSON.parse(read(repository, "package-lock.json"));
  const peersOf = ({ peerDependencies = {}, peerDependenciesMeta = {} }) =>
    Object.keys(peerDependencies)
      .filter((name) => !peerDependenciesMeta[name]?.optional)
      .flatMap((name) => [name, ...peersOf(packages[`node_modules/${name}`])]);
  expect(new Set(Object.keys(manifestOf(folder).dependencies))).toEqual(
    new Set(["subgraft", ...peersOf(packages[""])]),
  );
});

describe("pnpm's settings", () => {
  const denied = { "@apollo/protobufjs": false, "@swc/core": false, esbuild: false };

  test.each([
    [{}, "npm"],
    [{ "pnpm-lock.yaml": "" }, "pnpm"],
    ...["", "# Mine", "allowBuilds:", "allowBuilds:\n  esbuild: undecided"].map((text) => [
      { "pnpm-workspace.yaml": text },
      "pnpm",
    ]),
  ])("deny the install scripts, beside %j", (files, manager) => {
    const folder = createFolder({ "package.json": installed, ...files });
    expect(planProject(folder).manager).toBe(manager);
    init(folder);
    expect(parse(read(folder, "pnpm-workspace.yaml"))).toEqual({
      ...(!("pnpm-workspace.yaml" in files) && { packages: [] }),
      allowBuilds: denied,
    });
  });

  test("go to the root of a workspace, which keeps its comments and choices", () => {
    const theirs = '# Mine\npackages:\n  - "apps/*"\nallowBuilds:\n  esbuild: true # Wanted\n';
    const root = createFolder({ "pnpm-workspace.yaml": theirs, "apps/a/package.json": installed });
    init(join(root, "apps/a"));
    expect(read(root, "pnpm-workspace.yaml")).toBe(
      `${theirs}  "@apollo/protobufjs": false\n  "@swc/core": false\n`,
    );
    expect(readdirSync(join(root, "apps/a"))).not.toContain("pnpm-workspace.yaml");
  });

  test.each(["package-lock.json", "yarn.lock", "bun.lock"])("are left out below %s", (lockfile) => {
    const root = createFolder({ [lockfile]: "", "a/package.json": installed });
    init(join(root, "a"));
    expect(readdirSync(join(root, "a"))).not.toContain("pnpm-workspace.yaml");
  });
});

test.each([
  ["git+ssh://git@git.test/subgraft.git#0a1b2c3", undefined, "allow-git=root\n"],
  ["github:someone/subgraft", "fund=false", "fund=false\nallow-git=root\n"],
  ["github:someone/subgraft", "allow-git = none", "allow-git = none"],
  ["https://files.test/subgraft.tgz", undefined, "allow-remote=root\n"],
  ["file:../subgraft.tgz", undefined, undefined],
])("for %s, an .npmrc of %j becomes %j", (subgraft, before, after) => {
  const folder = createFolder({
    "package.json": { dependencies: { subgraft } },
    ...(before && { ".npmrc": before }),
  });
  init(folder);
  expect(contentsOf(folder)[".npmrc"]).toBe(after);
});

test("a link that points at nothing is a conflict too", () => {
  const folder = createFolder();
  symlinkSync("elsewhere.json", join(folder, "tsconfig.json"));
  expect(() => init(folder)).toThrow("tsconfig.json exists");
});

test("a write that fails takes back the earlier ones", () => {
  const folder = createFolder({ ".gitignore": "mine\n", "old.txt": "old", "late.txt": "theirs" });
  const before = contentsOf(folder);
  const files = [
    { path: "new/deep/file.txt", action: "create", content: "new" },
    { path: "new.txt", action: "create", content: "new" },
    { path: ".gitignore", action: "append", content: "dist\n" },
    { path: "old.txt", action: "update", content: "new" },
    { path: "late.txt", action: "create", content: "ours" },
  ];
  expect(() => writeProject(folder, files)).toThrow(/late\.txt: it exists\. Nothing was changed/);
  expect(contentsOf(folder)).toEqual(before);
});

describe("the origin of an installed copy", () => {
  function originFor(resolved) {
    const lockfile = { packages: { "node_modules/subgraft": { resolved } } };
    const root = createFolder({ "app/node_modules/.package-lock.json": lockfile, "a b.tgz": "" });
    return { root, origin: findOrigin(join(root, "app/node_modules/subgraft")) };
  }

  test("is its tarball", () => {
    const { root, origin } = originFor("file:../a b.tgz");
    expect(origin).toEqual({ tarball: join(root, "a b.tgz") });
  });

  test.each(["git+ssh://git@git.test/subgraft.git#0a1b2c3", "https://files.test/subgraft.tgz"])(
    "is %s",
    (url) => expect(originFor(url).origin).toEqual({ url }),
  );

  test.each([
    "file:../gone.tgz",
    "file:..",
    "git+https://token@git.test/subgraft.git",
    "https://files.test/subgraft.tgz?token=1",
    undefined,
  ])("is not %s", (resolved) => expect(originFor(resolved).origin).toBeUndefined());
});
