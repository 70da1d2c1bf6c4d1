import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolder, repository } from "../cli/run-cli";
import { launchDev } from "../cli/launch-dev";
import { gitUrl, nodeOfVersion, npmInstall, packTarball, sh, shellWith } from "./installing";

jest.setTimeout(600_000);

const run = (cwd, ...command) => sh(cwd, command);

async function query(url, query) {
  const headers = { "content-type": "application/json" };
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) })).json();
}

const sourceOfSubgraft = (project) =>
  JSON.parse(readFileSync(join(project, "package.json"), "utf8")).dependencies.subgraft;

async function expectToWork(project, node = process.execPath) {
  await npmInstall(project, [], node);
  expect(await sh(project, ["npm", "test"], node)).toMatch(/pass 3\n. fail 0/);

  const dev = await launchDev(project, {
    command: ["npm", "run", "dev", "--"],
    env: shellWith(node),
  }).ready();
  try {
    expect(await query(dev.url, "{ products { name reviews { rating } } }")).toEqual({
      data: {
        products: [
          { name: "Pruning shears", reviews: [{ rating: 5 }, { rating: 4 }] },
          { name: "Grafting knife", reviews: [{ rating: 5 }] },
        ],
      },
    });
    const { data } = await query(dev.url, "{ reviews { product { name } } }");
    expect(data.reviews[2].product.name).toBe("Grafting knife");
    expect((await fetch(new URL("/__subgraft/page.js", dev.url), { method: "HEAD" })).ok).toBe(
      true,
    );
  } finally {
    await dev.stop();
  }
}

let tarball;
beforeAll(async () => (tarball = await packTarball()));

test("npx with the tarball gives a project whose every script works", async () => {
  const folder = createFolder();
  await run(folder, "npx", "--yes", `--package=${tarball}`, "subgraft", "init", "shop");
  const project = join(folder, "shop");
  expect(sourceOfSubgraft(project)).toBe(`file:${tarball}`);

  await expectToWork(project);
  await run(project, "npm", "run", "typecheck");
  await run(project, "npm", "run", "compose");
  expect(readFileSync(join(project, "supergraph.graphql"), "utf8")).toContain("127.0.0.1:4002");
  for (const bundled of ["react", "graphiql"]) {
    expect(existsSync(join(project, "node_modules", bundled))).toBe(false);
  }

  await run(project, "npm", "run", "build");
  const options = { cwd: project, env: { ...process.env, PORT: "0" } };
  const server = spawn(process.execPath, ["dist/reviews/server.mjs"], options);
  try {
    const [line] = await once(server.stdout, "data");
    const { data } = await query(/http\S+/.exec(line)[0], "{ reviews { id } }");
    expect(data.reviews).toHaveLength(3);
  } finally {
    server.kill();
    await once(server, "close");
  }
});

test("npm init, npm install of the tarball and init in place give a CommonJS project", async () => {
  const project = join(createFolder({ "shop/README.md": "" }), "shop");
  await run(project, "npm", "init", "--yes");
  await npmInstall(project, [tarball]);
  const before = sourceOfSubgraft(project);
  await run(project, "npx", "--no", "subgraft", "init");
  expect(sourceOfSubgraft(project)).toBe(before);
  await expectToWork(project);
});

test("a linked checkout gives way to a packed copy, which works on Node 24", async () => {
  const project = createFolder();
  await npmInstall(project, ["--ignore-scripts", repository]);
  await run(project, "npx", "--no", "subgraft", "init");
  expect(sourceOfSubgraft(project)).toMatch(/^file:vendor\//);
  await expectToWork(project, await nodeOfVersion(24));
});

test("npx with a git URL builds the package, and the project depends on that commit", async () => {
  const project = createFolder();
  await run(project, "npx", "--yes", `--package=${gitUrl}`, "subgraft", "init");
  const commit = (await run(repository, "git", "rev-parse", "HEAD")).trim();
  expect(sourceOfSubgraft(project)).toMatch(new RegExp(`^git\\+file:.*#${commit}$`));
  await expectToWork(project);
});
