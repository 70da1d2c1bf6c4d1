// init from a git URL. The toolchain-* suites start from the tarball.
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { createFolder, repository } from "../cli/run-cli";
import { afterTest } from "../server/clients";
import { nodeOfVersion, sh, tool } from "./installing";
import { manifestOf } from "./toolchain";

test("npm 12 builds a git URL with --allow-git, and the project depends on that commit", async () => {
  // The last commit, not the work tree, in a repository that no later commit or rebase changes.
  const origin = mkdtempSync(join(tmpdir(), "subgraft-git-"));
  afterTest(() => rmSync(origin, { recursive: true }));
  await sh(origin, ["git", "init", "--bare", "--initial-branch=main"]);
  await sh(origin, ["git", "fetch", "--depth=1", repository, "HEAD:main"]);
  const gitUrl = `git+${pathToFileURL(origin)}`;
  const project = createFolder();
  const executables = await Promise.all([tool("npm"), nodeOfVersion(22)]);
  const run = (...command) => sh(project, command, ...executables);
  const npx = [
    "npx",
    "--yes",
    `--package=${gitUrl}`,
    "--call",
    "subgraft init && command -v subgraft",
  ];
  await expect(run(...npx)).rejects.toThrow("EALLOWGIT");

  const commit = (await sh(origin, ["git", "rev-parse", "HEAD"])).trim();
  const modules = dirname(dirname((await run(...npx, "--allow-git=root")).trim()));
  try {
    expect(manifestOf(project).dependencies.subgraft).toBe(`${gitUrl}#${commit}`);
    await run("npm", "install", "--package-lock-only");
    expect(readFileSync(join(project, "package-lock.json"), "utf8")).toContain(commit);

    // A full install would build the same commit again, so the project borrows what npx installed.
    symlinkSync(modules, join(project, "node_modules"));
    const test = ["--import", "subgraft/register", "--test", "test/supergraph.test.ts"];
    expect(await run("node", ...test)).toMatch(/pass 3\n. fail 0/);
    for (const built of ["cli/init/template/Dockerfile", "index.d.ts", "dev-page/assets/page.js"])
      expect(readFileSync(join(modules, "subgraft/dist", built), "utf8")).not.toBe("");
  } finally {
    if (dirname(dirname(modules)).endsWith("_npx")) rmSync(dirname(modules), { recursive: true });
  }
}, 900_000);
