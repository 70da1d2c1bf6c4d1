import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  createFilesMatcher,
  createPathsMatcher,
  findTsconfig,
  parseTsconfig,
  type TsConfigJson,
} from "get-tsconfig";
import { memoized } from "../../common/maps";
import { messageOf, SchemaError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile } from "../../common/files/file-stamp";
import { readTextFile } from "../../common/files/read-text-file";
import { assertParses } from "./swc";

/** What a tsconfig, with those that it extends, says about a file. */
export interface Tsconfig {
  /** Absent if the file has no tsconfig. */
  readonly path?: string;
  readonly compilerOptions: TsConfigJson.CompilerOptions;
  /** The paths that `paths` and `baseUrl` make of a specifier. */
  readonly aliasesOf: (specifier: string) => string[];
}

interface Parsed extends Tsconfig {
  readonly includes: (file: string) => boolean;
  readonly references: readonly string[];
}

const none: Tsconfig = { compilerOptions: {}, aliasesOf: () => [] };

/** Finds a file's tsconfig as editors do. `dependOn` is called for each file before it is read. */
export function tsconfigFinder(dependOn: (path: string) => void): (file: string) => Tsconfig {
  const read = memoized((path: string) => {
    dependOnChain(path, dependOn);
    try {
      return parse(path);
    } catch (error) {
      throw new SchemaError(`Cannot read ${displayPath(path)}: ${messageOf(error)}`);
    }
  });
  // The nearest tsconfig, unless only one of its project references includes the file.
  return memoized((file: string) => {
    const path = findTsconfig(dirname(file));
    if (!path) return none;
    const nearest = read(resolve(path));
    if (nearest.references.length === 0 || nearest.includes(file)) return nearest;
    const referred = nearest.references.filter(isFile).map(read);
    return referred.find(({ includes }) => includes(file)) ?? nearest;
  });
}

/** get-tsconfig does not report which files it read, so relative `extends` are found in the text. */
function dependOnChain(first: string, dependOn: (path: string) => void): void {
  const chain = new Set([first]);
  for (const path of chain) {
    dependOn(path);
    if (!isFile(path)) continue;
    const [bases = ""] = /"extends"\s*:\s*("[^"]*"|\[[^\]]*\])/.exec(readChecked(path)) ?? [];
    for (const [, base = ""] of bases.matchAll(/"(\.[^"]*?)(?:\.json)?"/g)) {
      chain.add(resolve(dirname(path), `${base}.json`));
    }
  }
}

/** get-tsconfig silently skips what it cannot parse, so the syntax is checked first. */
function readChecked(path: string): string {
  const text = readTextFile(path);
  if (readFileSync(path).includes(0)) {
    throw new SchemaError(`${displayPath(path)} is in UTF-16. Save it as UTF-8.`);
  }
  // JSON with comments is JavaScript, and the brackets let the file be empty.
  assertParses(`[${text}\n]`, path);
  return text;
}

function parse(path: string): Parsed {
  const config = parseTsconfig(path);
  return {
    path,
    compilerOptions: config.compilerOptions ?? {},
    aliasesOf: createPathsMatcher({ path, config }) ?? none.aliasesOf,
    includes: (file) => createFilesMatcher({ path, config })(file) !== undefined,
    references: (config.references ?? []).map((reference) => {
      const target = resolve(dirname(path), reference.path);
      return target.endsWith(".json") ? target : join(target, "tsconfig.json");
    }),
  };
}
