import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { Source } from "graphql";
import { isDynamicPattern } from "tinyglobby";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFolder, pathExists } from "../../common/files/file-stamp";
import { findFiles, withSlashes } from "../../common/files/find-files";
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
  const pattern = pathExists(operand) ? operand : withSlashes(operand);
  // An existing path is never treated as a glob: folders such as `[id]` and `(shop)` look like
  // patterns.
  if (isFolder(pattern)) {
    return search(`${pattern}/`, `The folder ${operand} holds no .graphql or .gql file.`);
  }
  if (!pathExists(pattern) && isDynamicPattern(pattern)) {
    // Only a pattern that asks for JSON takes it: `app/**` also matches package.json.
    return withManifests && /[.{,(|]json\b[^/]*$/i.test(pattern)
      ? search(pattern, `No file matches ${operand}.`, /\.(graphql|gql|json)$/i)
      : search(pattern, `No .graphql or .gql file matches ${operand}.`);
  }
  if (/\.[cm]?[jt]sx?$/.test(operand)) {
    throw new UsageError(`${operand} is code. Operations are read from .graphql files only.`);
  }
  return [resolve(pattern)];
}

function search(pattern: string, ifNone: string, wanted = graphqlFile): string[] {
  const paths = findFiles(pattern).filter((path) => wanted.test(path));
  if (paths.length === 0) throw new UsageError(ifNone);
  return paths;
}
