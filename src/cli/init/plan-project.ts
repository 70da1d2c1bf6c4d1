import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile, isFolder, pathExists } from "../../common/files/file-stamp";
import { ownFolder, readOwnManifest } from "../../common/own-package";
import type { PackageManager } from "../../common/package-manager";
import { choosePackageManager, planNpmrc, planPnpmSettings } from "./install-settings";
import {
  completeManifest,
  dependencyOn,
  findConflicts,
  type OwnPackage,
  readManifest,
} from "./manifest";
import { findOrigin, isTarball } from "./own-origin";
import { filesAt, packOwnCopy } from "./pack-own-copy";
import type { PlannedFile } from "./write-project";

export interface ProjectPlan {
  readonly files: readonly PlannedFile[];
  /** Notes to print after the list of files. */
  readonly notes: readonly string[];
  readonly manager: PackageManager;
}

const template = join(__dirname, "template");
const env = "# NAME=value lines for dev, compose and build. The real environment wins.\n";
const ignored = ["node_modules", "dist", ".env"];
/** Existing files with these names are kept, and are not conflicts. */
const optionalFiles = ["README.md", "Dockerfile", ".dockerignore"];

/** Plans the files that `init` will write in this folder. Throws on any conflict. */
export function planProject(folder: string): ProjectPlan {
  const own = readOwnManifest() as OwnPackage;
  const has = (path: string): boolean => isFile(join(folder, path));
  const { manifest, indent } = has("package.json")
    ? readManifest(join(folder, "package.json"))
    : { manifest: {}, indent: "  " };

  const files = templateFiles().filter(({ path }) => !(optionalFiles.includes(path) && has(path)));
  if (!pathExists(join(folder, ".env")))
    files.push({ path: ".env", action: "create", content: env });
  const manager = choosePackageManager(folder);
  files.push(...planGitignore(folder), ...planPnpmSettings(folder, manager));
  const action = has("package.json") ? "update" : "create";
  const declared = dependencyOn("subgraft", manifest);
  const reusable = declared && !isLinked(declared) ? declared : originAsDependency(folder, manager);
  if (reusable && manager === "npm") files.push(...planNpmrc(folder, reusable));
  const vendored = `vendor/subgraft-${own.version}.tgz`;

  assertNoConflicts(folder, findConflicts(manifest, own), [
    ...files.filter((file) => file.action === "create").map(({ path }) => path),
    ...(action === "create" ? ["package.json"] : []),
    ...(reusable ? [] : [vendored]),
  ]);

  const subgraft = reusable ?? `file:${vendored}`;
  const notes = [`The project gets subgraft from ${subgraft}`];
  if (!reusable) {
    files.push({ path: vendored, action: "create", content: packOwnCopy(ownFolder) });
    notes.push(`That is a packed copy of ${ownFolder}. Commit it with the project.`);
  }
  if (declared && declared !== subgraft) {
    notes.push(`It replaces ${declared}, as a linked folder would bring a second copy of graphql.`);
  }
  const completed = completeManifest(manifest, { folder, own, subgraft });
  const content = `${JSON.stringify(completed, null, indent)}\n`;
  return { files: [...files, { path: "package.json", action, content }], notes, manager };
}

function templateFiles(): PlannedFile[] {
  return filesAt(template, ".")
    .sort()
    .map((path) => ({ path, action: "create", content: readFileSync(join(template, path)) }));
}

/** It is not in the template because npm leaves every .gitignore out of a package. */
function planGitignore(folder: string): PlannedFile[] {
  const path = ".gitignore";
  const exists = isFile(join(folder, path));
  const text = exists ? readFileSync(join(folder, path), "utf8") : "";
  if (text.includes("\0")) {
    throw new UsageError(
      `${displayPath(join(folder, path))} is in UTF-16, which git cannot read. Save it as UTF-8.`,
    );
  }
  const listed = text.split("\n").map((line) => line.trim().replace(/^\/|\/$/g, ""));
  const missing = ignored.filter((line) => !listed.includes(line));
  if (missing.length === 0) return [];
  const content = `${/[^\n]$/.test(text) ? "\n" : ""}${missing.join("\n")}\n`;
  return [{ path, action: exists ? "append" : "create", content }];
}

function originAsDependency(folder: string, manager: PackageManager): string | undefined {
  const origin = findOrigin(ownFolder);
  // The others refuse to build a package from git until that very commit is approved.
  if (!origin || "url" in origin) return manager === "npm" ? origin?.url : undefined;
  const path = origin.tarball.startsWith(folder + sep)
    ? relative(folder, origin.tarball)
    : origin.tarball;
  return `file:${path.replaceAll(sep, "/")}`;
}

/** Whether a dependency names a folder, which npm installs as a link. */
function isLinked(dependency: string): boolean {
  return /^(file:|link:|portal:|\.{0,2}\/|~\/)/.test(dependency) && !isTarball(dependency);
}

function assertNoConflicts(folder: string, conflicts: string[], paths: string[]): void {
  const taken = paths.flatMap((path) => conflictAt(join(folder, path)) ?? []);
  const all = [...new Set(taken), ...conflicts];
  if (all.length === 0) return;
  throw new UsageError(
    [
      "Nothing was written, because init never overwrites. Conflicts:",
      ...all.map((conflict) => `  ${conflict}`),
      "Move or change them, or use a new folder: subgraft init DIR",
    ].join("\n"),
  );
}

function conflictAt(path: string): string | undefined {
  let nearest = path;
  while (!pathExists(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (nearest === path) return `${displayPath(path)} exists`;
  return isFolder(nearest) ? undefined : `${displayPath(nearest)} is not a folder`;
}
