import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** A place in the user's source code. */
export interface SourceLocation {
  /** The absolute path of the file. */
  readonly file: string;
  /** The line, counted from 1. */
  readonly line: number;
  /** The column, counted from 1. */
  readonly column: number;
}

/** Where the user's code called us. The stack is formatted only if someone asks for the place. */
export interface CallSite {
  readonly stack?: string;
}

/** Absent in a bundle, where our frames cannot be told from the user's. An ESM one has no `__filename`. */
const ownFolder =
  typeof __filename === "string" && /call-site\.[jt]s$/.test(__filename)
    ? dirname(__dirname) + sep
    : undefined;
const framePattern = /^\s*at (?:async )?(?:(.*?) \()?(.+):(\d+):(\d+)\)?$/;
const decoratorMachinery = /node_modules[\\/](type-graphql|reflect-metadata|tslib|@swc)[\\/]/;
const compilerHelper = /(^|[. ])(__decorate(Class)?|_ts_decorate)\b/;

export function captureCallSite(frames = 5): CallSite {
  const limit = Error.stackTraceLimit;
  // Reflect.set, because the limit is read-only where the intrinsics are frozen.
  Reflect.set(Error, "stackTraceLimit", frames);
  const site = new Error();
  Reflect.set(Error, "stackTraceLimit", limit);
  return site;
}

export function locationOf(site: CallSite | undefined): SourceLocation | undefined {
  if (ownFolder === undefined) return undefined;
  for (const frame of site?.stack?.split("\n") ?? []) {
    const [, caller = "", path, line, column] = framePattern.exec(frame) ?? [];
    if (path === undefined || path.startsWith("node:")) continue;
    const file = path.startsWith("file:") ? fileURLToPath(path) : path;
    if (file.startsWith(ownFolder) || decoratorMachinery.test(file)) continue;
    if (!compilerHelper.test(caller)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
