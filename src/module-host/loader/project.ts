import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { memoized } from "../../common/maps";
import { messageOf, SchemaError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile, stamped, type StampedFile } from "../../common/files/file-stamp";
import { readTextFile } from "../../common/files/read-text-file";
import { ownFolder } from "../../common/own-package";
import type { ModuleFormat } from "./swc";
import { tsconfigFinder } from "./tsconfig";

const impliedExtensions = [".ts", ".tsx", ".js", ".mjs", ".cjs", ".json"];
const ownCode = join(ownFolder, "dist") + sep;

export const isTypeScript = (path: string): boolean => /\.([cm]?ts|tsx)$/.test(path);

/** Whether the user edits this file, as opposed to having installed it. */
export function isUserFile(path: string): boolean {
  return !path.includes(`${sep}node_modules${sep}`) && !path.startsWith(ownCode);
}

/** What tsconfig.json and package.json say about the user's files. It reports what it depends on. */
export class Project {
  readonly tsconfigOf = tsconfigFinder((path) => this.dependOn(path));
  private readonly packageTypeIn = memoized((folder: string) => this.readPackageType(folder));
  private readonly reported = new Set<string>();

  constructor(private readonly onDependency: (file: StampedFile) => void) {}

  /** Call it before reading the file, so that an edit during the read is not missed. */
  dependOn(path: string): void {
    if (this.reported.has(path) || !isUserFile(path)) return;
    this.reported.add(path);
    this.onDependency(stamped(path));
  }

  /** The format that the file's extension or its package gives it. */
  declaredFormatOf(file: string): ModuleFormat {
    if (/\.m[jt]s$/.test(file)) return "module";
    return /\.c[jt]s$/.test(file) ? "commonjs" : this.packageTypeIn(dirname(file));
  }

  /** The user's file that TypeScript would take the specifier for. Packages are left to Node. */
  resolve(specifier: string, importer: string): string | undefined {
    if (!isUserFile(importer) || isBuiltin(specifier)) return undefined;
    // A module and the server that serves it have to share one copy of subgraft.
    if (/^subgraft(\/|$)/.test(specifier)) return undefined;
    const folder = dirname(importer);
    const isPath = /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
    const bases = isPath ? [specifier] : this.tsconfigOf(importer).aliasesOf(specifier);
    const candidates = bases.flatMap((base) =>
      candidatesFor(resolve(folder, base), /(^|\/)\.{0,2}$/.test(base)),
    );
    const found = candidates.find(isFile);
    // Creating the missing file must trigger a reload too.
    if (!found) for (const candidate of candidates) this.dependOn(candidate);
    return found;
  }

  /**
   * Finds the source of a missing compiled file that a package's `imports` or `exports` points to.
   */
  resolveAfterFailure(error: unknown, importer: string): string | undefined {
    const missing = /^Cannot find module '(.+?\.[cm]?js)'/.exec(messageOf(error))?.[1];
    return missing && isAbsolute(missing) ? this.resolve(missing, importer) : undefined;
  }

  private readPackageType(folder: string): ModuleFormat {
    const path = join(folder, "package.json");
    if (!isFile(path)) {
      return dirname(folder) === folder ? "commonjs" : this.packageTypeIn(dirname(folder));
    }
    this.dependOn(path);
    const text = readTextFile(path);
    try {
      return (JSON.parse(text) as { type?: unknown }).type === "module" ? "module" : "commonjs";
    } catch (error) {
      throw new SchemaError(`${displayPath(path)} is not valid JSON: ${messageOf(error)}`);
    }
  }
}

function candidatesFor(base: string, isFolder: boolean): string[] {
  const indexes = impliedExtensions.map((extension) => join(base, `index${extension}`));
  if (isFolder) return indexes;
  // As for tsc, a source wins over a compiled file that lies beside it.
  const source = base.replace(/\.([cm]?)jsx?$/, ".$1ts");
  if (source !== base) return [source, `${source}x`, base];
  return [base, ...impliedExtensions.map((extension) => base + extension), ...indexes];
}
