import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UsageError } from "../../common/command-errors";
import { isFile } from "../../common/files/file-stamp";
import { assertNotInput, isSameFile, recordInput } from "../../common/files/inputs";
import { signature } from "./print-module";
import type { ScalarType } from "./scalar-types";
import { manifestFormat } from "./typed-documents";

/** The files that `client` writes. `out` is `-` for standard output. */
export interface OutputFiles {
  readonly out: string;
  readonly manifest: string | undefined;
}

/** This also keeps `--out *.graphql` from writing over the first document. */
export function assertFileNames({ out, manifest }: OutputFiles): void {
  if (out !== "-" && !/(?<!\.d)\.(ts|mts|cts|tsx)$/.test(out)) {
    throw new UsageError(`--out must name a TypeScript module, such as operations.ts, not ${out}.`);
  }
  if (manifest === undefined) return;
  if (!manifest.endsWith(".json")) {
    throw new UsageError(`--manifest must name a .json file, not ${manifest}.`);
  }
  if (isSameFile(out, manifest)) {
    throw new UsageError(`${out} and ${manifest} are one file. Choose another for either.`);
  }
}

/**
 * Call this after all inputs are read. A subgraph may import the previous output of `client`, to
 * call the gateway or to allowlist operations, so generated files may be overwritten even though
 * they are inputs.
 */
export function assertReplaceable(
  { out, manifest }: OutputFiles,
  scalars: Iterable<ScalarType>,
): void {
  for (const { codec } of scalars) {
    if (typeof codec === "object") recordCodec(resolve(dirname(out), codec.module));
  }
  if (out !== "-" && !hasMarker(out, signature)) assertNotInput(out);
  if (manifest !== undefined && !hasMarker(manifest, `"${manifestFormat}"`))
    assertNotInput(manifest);
}

/** The generated file imports the codec, by a specifier that may lack the file's extension. */
function recordCodec(base: string): void {
  const stem = base.replace(/\.[cm]?[jt]sx?$/, "");
  for (const ending of [".ts", ".mts", ".cts", ".tsx", "/index.ts"]) recordInput(stem + ending);
}

/** Whether the text is near the file's start, where a formatter or a licence may have moved it. */
function hasMarker(file: string, text: string): boolean {
  try {
    return isFile(file) && readFileSync(file).subarray(0, 2048).includes(text);
  } catch {
    return false;
  }
}
