import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  createFilesMatcher,
  createPathsMatcher,
  findTsconfig,
  parseTsconfig,
  type TsConfigJson,
  type TsConfigResult,
} from "get-tsconfig";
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
export class Tsconfigs {
  private readonly byPath = new Map<string, Parsed>();
  private readonly byFile = new Map<string, Tsconfig>();

  constructor(private readonly dependOn: (path: string) => void) {}

  of(file: string): Tsconfig {
    let tsconfig = this.byFile.get(file);
    if (!tsconfig) this.byFile.set(file, (tsconfig = this.find(file)));
    return tsconfig;
  }

  /** The nearest tsconfig, unless only one of its project references includes the file. */
  private find(file: string): Tsconfig {
    const path = findTsconfig(dirname(file));
    if (!path) return none;
    const nearest = this.read(resolve(path));
    if (nearest.references.length === 0 || nearest.includes(file)) return nearest;
    const referred = nearest.references.filter(isFile).map((other) => this.read(other));
    return referred.find(({ includes }) => includes(file)) ?? nearest;
  }

  private read(path: string): Parsed {
    let parsed = this.byPath.get(path);
    if (parsed) return parsed;
    this.dependOnChain(path, new Set());
    try {
      parsed = toParsed({ path, config: parseTsconfig(path) });
    } catch (error) {
      throw new SchemaError(`Cannot read ${displayPath(path)}: ${messageOf(error)}`);
    }
    this.byPath.set(path, parsed);
    return parsed;
  }

  /**
   * get-tsconfig does not report which files it read, so relative `extends` paths are extracted
   * from the text.
   */
  private dependOnChain(path: string, seen: Set<string>): void {
    if (seen.has(path)) return;
    seen.add(path);
    this.dependOn(path);
    if (!isFile(path)) return;
    const [bases = ""] = /"extends"\s*:\s*("[^"]*"|\[[^\]]*\])/.exec(readChecked(path)) ?? [];
    for (const [, base = ""] of bases.matchAll(/"(\.[^"]*?)(?:\.json)?"/g)) {
      this.dependOnChain(resolve(dirname(path), `${base}.json`), seen);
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

function toParsed(result: TsConfigResult): Parsed {
  const { path, config } = result;
  return {
    path,
    compilerOptions: config.compilerOptions ?? {},
    aliasesOf: createPathsMatcher(result) ?? none.aliasesOf,
    includes: (file) => createFilesMatcher(result)(file) !== undefined,
    references: (config.references ?? []).map((reference) => {
      const target = resolve(dirname(path), reference.path);
      return target.endsWith(".json") ? target : join(target, "tsconfig.json");
    }),
  };
}
