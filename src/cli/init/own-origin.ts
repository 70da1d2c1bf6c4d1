import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** Where an installed copy of subgraft came from. */
export type Origin = { readonly tarball: string } | { readonly url: string };

interface Lockfile {
  readonly packages?: Readonly<Record<string, { readonly resolved?: string } | undefined>>;
}

/**
 * Reads npm's hidden lockfile, which npx writes too. Returns `undefined` for a checkout, a global
 * install, another package manager's install, or a deleted tarball.
 */
export function findOrigin(folder: string): Origin | undefined {
  const modules = dirname(folder);
  if (basename(modules) !== "node_modules") return undefined;
  const resolved = readLockfile(modules)?.packages?.[`node_modules/${basename(folder)}`]?.resolved;
  if (resolved === undefined) return undefined;
  if (resolved.startsWith("file:")) {
    const tarball = resolve(modules, "..", resolved.slice("file:".length));
    return isTarball(tarball) && existsSync(tarball) ? { tarball } : undefined;
  }
  // A token in the URL would end up in the new project's repository.
  if (/^(git\+)?https?:\/\/[^/]*@|\?/.test(resolved)) return undefined;
  return /^(git\+|git:|https?:)/.test(resolved) ? { url: resolved } : undefined;
}

export function isTarball(path: string): boolean {
  return /\.(tgz|tar\.gz|tar)$/i.test(path);
}

function readLockfile(modules: string): Lockfile | undefined {
  try {
    return JSON.parse(readFileSync(join(modules, ".package-lock.json"), "utf8")) as Lockfile;
  } catch {
    return undefined;
  }
}
