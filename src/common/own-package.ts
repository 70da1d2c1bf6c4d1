import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface OwnManifest {
  readonly version: string;
  readonly peerDependencies: Readonly<Record<string, string>>;
}

/** The folder of the copy of subgraft that is running. */
export const ownFolder = join(__dirname, "..", "..");

export function readOwnManifest(): OwnManifest {
  return JSON.parse(readFileSync(join(ownFolder, "package.json"), "utf8")) as OwnManifest;
}
