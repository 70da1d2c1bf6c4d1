import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

export type PackageManager = "npm" | "pnpm" | "yarn" | "bun";

const lockfiles = [
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["package-lock.json", "npm"],
] as const;

/** The package manager whose lockfile is nearest, in this folder or above it. */
export function packageManagerOf(folder: string): PackageManager | undefined {
  const found = lockfiles.find(([lockfile]) => existsSync(join(folder, lockfile)));
  return found?.[1] ?? (dirname(folder) === folder ? undefined : packageManagerOf(dirname(folder)));
}
