import { existsSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { intersects, satisfies, valid, validRange } from "semver";
import { isRecord } from "../../common/instances";
import { messageOf, UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { readTextFile } from "../../common/files/read-text-file";
import type { OwnManifest } from "../../common/own-package";

type Section = Record<string, string>;

export interface OwnPackage extends OwnManifest {
  readonly devDependencies: Readonly<Section>;
  readonly peerDependenciesMeta?: Readonly<Record<string, { readonly optional?: boolean }>>;
}

export interface Manifest {
  name?: string;
  private?: boolean;
  type?: string;
  scripts?: Section;
  dependencies?: Section;
  devDependencies?: Section;
}

/** .env is not committed, so a fresh clone has none. */
const envFile = "--env-file-if-exists .env";
const buildScript = (name: string): string =>
  `subgraft build src/${name}/subgraph.ts ${envFile} --out dist/${name}/server.mjs`;

const scripts: Section = {
  dev: `subgraft dev ${envFile}`,
  test: "tsc --noEmit && node --import subgraft/register --test test/*.test.ts",
  typecheck: "tsc --noEmit",
  compose: `subgraft compose ${envFile} --out supergraph.graphql`,
  build: `${buildScript("products")} && ${buildScript("reviews")}`,
};

/** Added only if the project has no scripts with these names. */
const startScripts: Section = {
  start: "node --enable-source-maps dist/products/server.mjs",
  "start:reviews": "node --enable-source-maps dist/reviews/server.mjs",
};

/** The install scripts among a project's packages, denied: each package works without its own. */
export const unneededScripts = { "@apollo/protobufjs": false, "@swc/core": false, esbuild: false };

/** What `npm init` writes where there is no test. */
const noTest = 'echo "Error: no test specified" && exit 1';

/** A package.json, and the indentation to write it back with. */
export function readManifest(path: string): { manifest: Manifest; indent: string } {
  const text = readTextFile(path);
  try {
    const manifest: unknown = JSON.parse(text);
    if (!isRecord(manifest)) throw new Error("It must contain a JSON object.");
    for (const section of ["scripts", "dependencies", "devDependencies"]) {
      const entries = section in manifest ? manifest[section] : {};
      if (isRecord(entries) && Object.values(entries).every((v) => typeof v === "string")) continue;
      throw new Error(`"${section}" must be an object of strings.`);
    }
    return { manifest, indent: /^[ \t]+/m.exec(text)?.[0] ?? "  " };
  } catch (error) {
    throw new UsageError(`Fix ${displayPath(path)}, then run init again. ${messageOf(error)}`);
  }
}

export function dependencyOn(name: string, manifest: Manifest): string | undefined {
  return manifest.dependencies?.[name] ?? manifest.devDependencies?.[name];
}

/** The entries of an existing package.json that conflict with what the project needs. */
export function findConflicts(manifest: Manifest, { peerDependencies }: OwnManifest): string[] {
  const conflicts: string[] = [];
  for (const [name, command] of Object.entries(scripts)) {
    const existing = manifest.scripts?.[name] ?? command;
    if (existing !== command && existing !== noTest) conflicts.push(`the script "${name}"`);
  }
  for (const [name, needed] of Object.entries(peerDependencies)) {
    const existing = dependencyOn(name, manifest);
    if (existing !== undefined && !isCompatibleRange(existing, needed)) {
      conflicts.push(`${name} ${existing}, where subgraft needs ${needed}`);
    }
  }
  return conflicts.map((conflict) => `package.json has ${conflict}`);
}

/**
 * Whether some version satisfies both ranges. Specifiers that are not ranges, such as `catalog:`, a
 * tag or a path, are left to the package manager.
 */
function isCompatibleRange(existing: string, needed: string): boolean {
  const range = validRange(existing.replace(/^npm:.+@/, ""));
  if (range === null || needed === "*") return true;
  return valid(needed) ? satisfies(needed, range) : intersects(range, needed);
}

/**
 * Adds what the project needs to the manifest. The only existing dependency that may change is
 * subgraft.
 */
export function completeManifest(
  manifest: Manifest,
  { folder, own, subgraft }: { folder: string; own: OwnPackage; subgraft: string },
): Manifest {
  const missing = (section: Section): Section =>
    Object.fromEntries(Object.entries(section).filter(([name]) => !dependencyOn(name, manifest)));
  const peers = Object.entries(own.peerDependencies).filter(
    ([name]) => !own.peerDependenciesMeta?.[name]?.optional,
  );
  const { esbuild, typescript } = own.devDependencies;
  // Vitest refuses the types of an older Node than it runs on. Those of a newer one may not exist yet.
  const major = Math.min(Number.parseInt(process.versions.node), 26);
  const nodeTypes = `^${major - (major % 2)}`;
  const dependencies = { ...manifest.dependencies, ...missing(Object.fromEntries(peers)) };
  const devDependencies = {
    ...manifest.devDependencies,
    ...missing({ esbuild: esbuild!, typescript: typescript!, "@types/node": nodeTypes }),
  };
  ("subgraft" in devDependencies ? devDependencies : dependencies).subgraft = subgraft;

  const blank = isBlank(manifest, folder);
  return {
    ...(blank && { name: packageName(folder), private: true, type: "module" }),
    ...manifest,
    scripts: { ...startScripts, ...manifest.scripts, ...scripts },
    dependencies: sorted(dependencies),
    devDependencies: sorted(devDependencies),
    // npm would ask about subgraft's `prepare` too, though what it installs is already built.
    ...(blank && { allowScripts: { ...unneededScripts, [subgraft]: false } }),
  };
}

/** No code relies on the module type yet: at most `npm install` has been run here. */
function isBlank(manifest: Manifest, folder: string): boolean {
  const entries = existsSync(folder) ? readdirSync(folder) : [];
  return (
    Object.keys(manifest).every((key) => key === "dependencies" || key === "devDependencies") &&
    !entries.some((entry) => /\.js$|^src$/.test(entry))
  );
}

function packageName(folder: string): string {
  const name = basename(folder).normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const legal = name.replace(/[^a-z0-9._-]+/g, "-").replace(/^[._-]+|-+$/g, "");
  // Under the name subgraft, the project could be mistaken for its own dependency.
  return legal === "" || legal === "subgraft" ? "supergraph" : legal.slice(0, 214);
}

function sorted(section: Section): Section {
  return Object.fromEntries(Object.entries(section).sort(([a], [b]) => a.localeCompare(b, "en")));
}
