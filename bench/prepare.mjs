import { execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { transformFileSync } from "@swc/core";

const here = (...parts) => join(import.meta.dirname, ...parts);

export function assertWrk() {
  if (!spawnSync("wrk", ["--version"]).error) return;
  throw new Error(
    'The load generator wrk is not on the PATH. Install it with "apt-get install wrk" or ' +
      '"brew install wrk", or build it from https://github.com/wg/wrk.',
  );
}

/** Installs the peers if they are missing, or were installed from another lock file. */
export function installPeers() {
  const lock = readFileSync(here("package-lock.json"), "utf8");
  const installed = here("node_modules", ".installed-lock");
  if (existsSync(installed) && readFileSync(installed, "utf8") === lock) return;
  npm("ci", here());
  writeFileSync(installed, lock);
}

/** The path of a Node binary. A version, such as 26, is installed once from the npm registry. */
export function nodeBinary(versionOrPath) {
  if (!/^\d+(\.\d+){0,2}$/.test(versionOrPath)) {
    if (existsSync(versionOrPath)) return resolve(versionOrPath);
    throw new Error(`--node takes a version or the path of a binary, not "${versionOrPath}".`);
  }
  if (`${process.versions.node}.`.startsWith(`${versionOrPath}.`)) return process.execPath;
  if (process.platform !== "linux")
    throw new Error("--node installs a version only on Linux. Give it the path of a binary.");
  const name = `node-linux-${process.arch}`;
  const folder = here("node_modules", `.node-${versionOrPath}`);
  const binary = join(folder, "node_modules", name, "bin/node");
  if (existsSync(binary)) return binary;
  mkdirSync(folder, { recursive: true });
  npm(`install --prefix . ${name}@${versionOrPath}`, folder);
  return binary;
}

function npm(command, cwd) {
  const flags = "--ignore-scripts --no-audit --no-fund --loglevel=error";
  execSync(`npm ${command} ${flags}`, { cwd, stdio: ["ignore", 2, 2] });
}

/** Compiles servers/ into dist/ beforehand, so that no compiler counts towards a server's memory. */
export function compileServers() {
  const jsc = {
    target: "es2022",
    parser: { syntax: "typescript", decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  };
  rmSync(here("dist"), { recursive: true, force: true });
  mkdirSync(here("dist"));
  for (const file of readdirSync(here("servers"))) {
    const { code } = transformFileSync(here("servers", file), { jsc, swcrc: false });
    writeFileSync(here("dist", file.replace(/\.mts$/, ".mjs")), code);
  }
}
