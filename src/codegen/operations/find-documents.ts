import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { Source } from "graphql";
import { globSync, isDynamicPattern } from "tinyglobby";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { readTextFile } from "../../common/files/read-text-file";

const graphqlFile = /\.(graphql|gql)$/i;

/** Reads the files that the operands name, sorted and without duplicates. */
export function readDocuments(operands: readonly string[], withManifests = false): Source[] {
  const sources = new Map<string, Source>();
  for (const path of operands.flatMap((operand) => expand(operand, withManifests)).sort()) {
    const text = readTextFile(path, "the document");
    const identity = realpathSync(path);
    if (!sources.has(identity)) sources.set(identity, new Source(text, displayPath(path)));
  }
  return [...sources.values()];
}

function expand(operand: string, withManifests: boolean): string[] {
  // An existing path is never treated as a glob: folders such as `[id]` and `(shop)` look like
  // patterns.
  const kind = kindOf(operand);
  if (kind === "folder") {
    return search("**/*", operand, `The folder ${operand} holds no .graphql or .gql file.`);
  }
  if (kind === undefined && isDynamicPattern(operand)) {
    const pattern = process.platform === "win32" ? operand.replaceAll("\\", "/") : operand;
    // Only a pattern that asks for JSON takes it: `app/**` also matches package.json.
    if (withManifests && /[.{,(|]json\b[^/]*$/i.test(pattern))
      return search(pattern, ".", `No file matches ${operand}.`, /\.(graphql|gql|json)$/i);
    return search(pattern, ".", `No .graphql or .gql file matches ${operand}.`);
  }
  if (/\.[cm]?[jt]sx?$/.test(operand)) {
    throw new UsageError(`${operand} is code. Operations are read from .graphql files only.`);
  }
  return [resolve(operand)];
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

function search(pattern: string, cwd: string, ifNone: string, wanted = graphqlFile): string[] {
  const wantsPackages = pattern.includes("node_modules");
  // `ignore` speeds up the search, but does not apply to a pattern that leads out of `cwd`.
  const paths = globSync(pattern, { cwd, ignore: wantsPackages ? [] : ["**/node_modules/**"] })
    .filter((path) => wantsPackages || !path.split("/").includes("node_modules"))
    .filter((path) => wanted.test(path))
    .map((path) => resolve(cwd, path));
  if (paths.length === 0) throw new UsageError(ifNone);
  return paths;
}
