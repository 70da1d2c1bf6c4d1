import { GraphQLError, parse } from "graphql";
import { SchemaError, UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { findFiles } from "../../common/files/find-files";
import { readTextFile } from "../../common/files/read-text-file";
import type { SubgraphSource } from "../../supergraph";
import type { FileSource, FileGlob } from "./config";

/** The files that the source currently matches, in order and without duplicates. */
export function schemaFilesOf({ files }: FileSource): string[] {
  return [...new Set(files.flatMap((file) => (typeof file === "string" ? file : matchesOf(file))))];
}

/** Joins the files' SDL, and records where each file starts so that errors can point into it. */
export function readSchemaFiles(source: FileSource): Pick<SubgraphSource, "sdl" | "files"> {
  for (const file of source.files) {
    if (typeof file === "string" || matchesOf(file).length > 0) continue;
    throw new UsageError(`No file matches ${file.pattern} in ${displayPath(file.folder)}.`);
  }
  const paths = schemaFilesOf(source);
  let sdl = "";
  const files = paths.map((path, index) => {
    const text = readTextFile(path, "the schema");
    if (paths.length > 1) assertParses(text, path);
    if (index > 0) sdl += "\n";
    const offset = sdl.length;
    sdl += text;
    return { path, offset };
  });
  return { sdl, files };
}

function matchesOf({ pattern, folder }: FileGlob): string[] {
  return findFiles(pattern, folder, { expandDirectories: false });
}

/** In the joined SDL, an unclosed brace would be reported in the following file. */
function assertParses(text: string, path: string): void {
  if (/^\s*$/.test(text.replace(/#.*/g, ""))) return;
  try {
    parse(text, { noLocation: true });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    throw new SchemaError(`${displayPath(path)}:${error.locations?.[0]?.line}  ${error.message}`);
  }
}
