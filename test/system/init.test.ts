import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { packOwnCopy } from "../../src/cli/init/pack-own-copy";
import { createFolder, repository } from "../cli/run-cli";
import { startDev } from "../page/start-dev";

jest.setTimeout(600_000);

// What `npm run` tells its scripts about this repository would mislead npm in another folder.
const inherited = /^npm_(package_|lifecycle_|config_(local_)?prefix)|^NODE_ENV$/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))),
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
  npm_config_yes: "true",
};

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(error.message + error.stdout, { cause: error });
  }
}

async function query(url, query) {
  const headers = { "content-type": "application/json" };
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) })).json();
}

const sourceOfSubgraft = (project) =>
  JSON.parse(readFileSync(join(project, "package.json"), "utf8")).dependencies.subgraft;

async function expectToWork(project) {
  await run(project, "npm", "install");
  expect(await run(project, "npm", "test")).toMatch(/pass 2\n. fail 0/);

  const dev = await startDev(["npm", "run", "dev", "--"], project, env);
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
beforeAll(() => {
  // `npm pack` here would rebuild dist/, which other tests are using.
  tarball = join(createFolder({ "subgraft.tgz": packOwnCopy(repository) }), "subgraft.tgz");
});

test("npx with the tarball gives a project whose every script works", async () => {
  const folder = createFolder();
  await run(folder, "npx", `--package=${tarball}`, "subgraft", "init", "shop");
  const project = join(folder, "shop");
  expect(sourceOfSubgraft(project)).toBe(`file:${tarball}`);

  await expectToWork(project);
  await run(project, "npm", "run", "typecheck");
  await run(project, "npm", "run", "compose");
  expect(readFileSync(join(project, "supergraph.graphql"), "utf8")).toContain("127.0.0.1:4002");
  for (const bundled of ["react", "graphiql"]) {
    expect(existsSync(join(project, "node_modules", bundled))).toBe(false);
  }

  const options = { cwd: project, env: { ...env, PORT: "0" } };
  const server = spawn(process.execPath, ["dist/src/reviews/main.js"], options);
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
  await run(project, "npm", "install", tarball);
  const before = sourceOfSubgraft(project);
  await run(project, "npx", "--no", "subgraft", "init");
  expect(sourceOfSubgraft(project)).toBe(before);
  await expectToWork(project);
});

test("a linked checkout gives way to a packed copy, so that there is one graphql", async () => {
  const project = createFolder();
  const checkout = createFolder();
  await run(checkout, "tar", "-xzf", tarball, "--strip-components=1");
  await run(checkout, "npm", "install", "--omit=dev", "--no-package-lock");
  await run(project, "npm", "install", checkout);
  await run(project, "npx", "--no", "subgraft", "init");
  expect(sourceOfSubgraft(project)).toMatch(/^file:vendor\//);
  await expectToWork(project);
});

test("npx with a git URL builds the package, and the project depends on that commit", async () => {
  const remote = join(createFolder(), "subgraft");
  const tracked = await run(repository, "git", "ls-files", "-z");
  for (const file of tracked.split("\0").filter(Boolean)) {
    cpSync(join(repository, file), join(remote, file));
  }
  const git = (...args) =>
    run(remote, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message=All");

  const project = createFolder();
  await run(project, "npx", `--package=git+${pathToFileURL(remote)}`, "subgraft", "init");
  const commit = (await git("rev-parse", "HEAD")).trim();
  expect(sourceOfSubgraft(project)).toMatch(new RegExp(`^git\\+file:.*#${commit}$`));
  await expectToWork(project);
});
