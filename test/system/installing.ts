// Installs subgraft as a user would, outside the checkout. It needs the npm registry.
import { execFile } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { createFolder, repository } from "../cli/run-cli";

/** The environment of a fresh shell whose `node` is this one. */
export function shellWith(node) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_registry)|NODE_(ENV|OPTIONS|PATH)$)/.test(name),
  );
  const path = process.env.PATH.split(delimiter).filter((it) => !it.includes("node_modules"));
  return { ...Object.fromEntries(own), PATH: [dirname(node), ...path].join(delimiter) };
}

/** Gives the command's standard output, or rejects with all that it printed. */
export async function sh(cwd, [command, ...args], node = process.execPath) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: shellWith(node) })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const npmInstall = (folder, packages, node) =>
  sh(folder, ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages], node);

export async function packTarball() {
  const folder = createFolder();
  const printed = await sh(repository, ["npm", "pack", "--pack-destination", folder]);
  return join(folder, printed.trim().split("\n").at(-1));
}

/** The last commit, not the work tree. */
export const gitUrl = `git+${pathToFileURL(repository)}`;

/** The executable of a version of Node, such as 22 or "20.19", from the registry. */
export async function nodeOfVersion(major) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const folder = createFolder({ "package.json": {} });
  const name = `node-${process.platform}-${process.arch}`;
  await npmInstall(folder, [`${name}@${major}`]);
  return join(folder, "node_modules", name, "bin", "node");
}
