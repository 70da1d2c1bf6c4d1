// The settings without which a package manager refuses to install the new project.
import { dirname, join, relative } from "node:path";
import { isMap, parseDocument } from "yaml";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile } from "../../common/files/file-stamp";
import { readTextFile } from "../../common/files/read-text-file";
import { type PackageManager, packageManagerOf } from "../../common/package-manager";
import { unneededScripts } from "./manifest";
import type { PlannedFile } from "./write-project";

const pnpmSettings = "pnpm-workspace.yaml";
/** pnpm 9 refuses a file without `packages`. */
const newPnpmSettings =
  "# Only pnpm reads this. No dependency needs its install script.\npackages: []\n";

/** The one that the folder or its workspace uses, or else the one that runs `init`. */
export function choosePackageManager(folder: string): PackageManager {
  const running = /^(pnpm|yarn|bun)\//.exec(process.env.npm_config_user_agent ?? "")?.[1];
  const used = packageManagerOf(folder) ?? (findPnpmSettings(folder) && "pnpm");
  return (used ?? running ?? "npm") as PackageManager;
}

/** pnpm fails until each install script is allowed or denied, at the root of the workspace. */
export function planPnpmSettings(folder: string, manager: PackageManager): PlannedFile[] {
  // npx is also how those who use pnpm start a project, so only npm's lockfile rules pnpm out.
  if (manager !== "pnpm" && (manager !== "npm" || packageManagerOf(folder))) return [];
  const file = findPnpmSettings(folder);
  const settings = parseDocument(file ? readTextFile(file) : newPnpmSettings);
  const isMapping = (node: unknown): boolean => !node || isMap(node);
  if (
    settings.errors[0] ||
    ![settings.toJS() && settings.contents, settings.get("allowBuilds")].every(isMapping)
  ) {
    const cause = settings.errors[0]?.message ?? "It and its allowBuilds must be mappings.";
    throw new UsageError(`Fix ${displayPath(file!)}, then run init again. ${cause}`);
  }
  const undecided = Object.keys(unneededScripts).filter(
    (name) => typeof settings.getIn(["allowBuilds", name]) !== "boolean",
  );
  if (undecided.length === 0) return [];
  if (!isMap(settings.contents)) settings.contents = null;
  if (!settings.get("allowBuilds")) settings.set("allowBuilds", settings.createNode({}));
  for (const name of undecided) settings.setIn(["allowBuilds", name], false);
  const content = settings.toString({ lineWidth: 0 });
  return [
    file
      ? { path: relative(folder, file), action: "update", content }
      : { path: pnpmSettings, action: "create", content },
  ];
}

function findPnpmSettings(folder: string): string | undefined {
  if (isFile(join(folder, pnpmSettings))) return join(folder, pnpmSettings);
  return dirname(folder) === folder ? undefined : findPnpmSettings(dirname(folder));
}

/** npm 12 fetches from git or a URL only if it is told to. A choice in .npmrc stays. */
export function planNpmrc(folder: string, dependency: string): PlannedFile[] {
  const isGit = /^(git[+:@]|(github|gitlab|bitbucket):)|\.git(#|$)/.test(dependency);
  if (!isGit && !/^https?:/.test(dependency)) return [];
  const [path, setting] = [".npmrc", isGit ? "allow-git" : "allow-remote"];
  const text = isFile(join(folder, path)) ? readTextFile(join(folder, path)) : undefined;
  if (new RegExp(`^\\s*${setting}\\b`, "m").test(text ?? "")) return [];
  const content = `${/[^\n]$/.test(text ?? "") ? "\n" : ""}${setting}=root\n`;
  return [{ path, action: text === undefined ? "create" : "append", content }];
}
