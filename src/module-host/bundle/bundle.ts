import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type * as Esbuild from "esbuild";
import { satisfies } from "semver";
import { CommandError, SchemaError, UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile } from "../../common/files/file-stamp";
import { recordInput } from "../../common/files/inputs";
import { readOwnManifest } from "../../common/own-package";
import { isUserFile, Project } from "../loader/project";
import { esmPlugin } from "./esm-plugin";
import { formatOptions } from "./formats";
import { withoutFunctionNaming } from "./function-names";
import { loaderPlugin, withRealNames } from "./loader-plugin";
import { assertBundleable, assertNoBinary, packagesOf, printLicenses } from "./packages";
import { requireEsmPlugin } from "./require-esm-plugin";
import { instrumentationWarnings, locationWarnings } from "./warnings";

export interface BundleOptions {
  /** The real path of the module. */
  readonly entry: string;
  /** Where the bundle will be. As for Node, its extension or its package gives the format. */
  readonly out: string;
  /** Packages that the bundle loads from node_modules. */
  readonly external: readonly string[];
  /** The entry exports a subgraph, which the bundle is to serve. */
  readonly serves: boolean;
}

export interface Bundle {
  readonly code: string;
  readonly sourceMap: string;
  readonly licenses: string;
  readonly warnings: readonly string[];
}

/** Optional native add-ons of ws and pg. */
const optionalAddons = ["bufferutil", "utf-8-validate", "pg-native"];

/** Bundles a module with all that it imports. It writes nothing. */
export async function bundle({ entry, out, external, serves }: BundleOptions): Promise<Bundle> {
  const project = new Project(({ path }) => recordInput(path));
  const esbuild = loadEsbuild(entry);
  const { outputFiles, metafile } = await esbuild
    .build({
      ...formatOptions[project.declaredFormatOf(resolve(out))],
      ...(serves ? { stdin: serving(entry) } : { entryPoints: [entry] }),
      outfile: out,
      bundle: true,
      write: false,
      metafile: true,
      platform: "node",
      target: "node20.19",
      // As Node resolves them. Otherwise ESM and CommonJS code would each get a copy of graphql.
      mainFields: ["main"],
      conditions: ["module-sync"],
      tsconfigRaw: {},
      external: [...external, ...optionalAddons],
      loader: { ".node": "empty", ".wasm": "empty" },
      keepNames: true,
      minifyWhitespace: true,
      minifySyntax: true,
      legalComments: "eof",
      sourcemap: "inline",
      sourcesContent: false,
      logLevel: "silent",
      plugins: [loaderPlugin(project, serves ? undefined : entry), esmPlugin, requireEsmPlugin],
    })
    .catch((error: Partial<Esbuild.BuildFailure> & Error) => {
      throw error.errors ? describeErrors(error.errors) : error;
    });

  const inputs = Object.keys(metafile.inputs).map((path) => resolve(withRealNames(path)));
  const files = inputs.filter(isFile);
  files.forEach(recordInput);
  const packages = packagesOf(files);
  assertBundleable(packages);
  const own = files.filter(isUserFile);
  assertNoBinary(own);
  // A second pass removes the padding that these two edits leave.
  const edited = withoutModuleLabels(withoutFunctionNaming(outputFiles[0]!.text));
  const { code, map } = await esbuild.transform(edited, {
    minifyWhitespace: true,
    sourcemap: "external",
    sourcesContent: false,
    logLevel: "silent",
  });
  return {
    // Split in two, or tools would mistake it for this file's own source map comment.
    code: `${code}${["//#", `sourceMappingURL=${encodeURIComponent(basename(out))}.map`].join(" ")}\n`,
    sourceMap: map,
    licenses: printLicenses(packages),
    warnings: [...locationWarnings(own), ...instrumentationWarnings(packages, entry)],
  };
}

/** esbuild names the wrapper of each module after its path on the machine that builds. */
function withoutModuleLabels(code: string): string {
  const label = /(?<=\b__(?:commonJS|esm)\(\{(?:async)?)"[^"]+"(?=\()/g;
  return code.replace(label, (path) => " _".padEnd(path.length));
}

function serving(entry: string): Esbuild.StdinOptions {
  const contents = `
    import * as entry from ${JSON.stringify(entry)};
    import { serveSubgraph } from "subgraft/server";
    import { serveBundle } from ${JSON.stringify(join(__dirname, "serve-bundle.js"))};
    export default entry.default;
    serveBundle(entry, serveSubgraph);`;
  return { contents, resolveDir: dirname(entry), sourcefile: "serve.mjs" };
}

function loadEsbuild(entry: string): typeof Esbuild {
  const load = createRequire(__filename);
  let path: string;
  try {
    path = load.resolve("esbuild", { paths: [dirname(entry), __dirname] });
  } catch {
    throw new UsageError("subgraft build needs esbuild. Run: npm install --save-dev esbuild");
  }
  const esbuild = load(path) as typeof Esbuild;
  const range = readOwnManifest().peerDependencies.esbuild!;
  if (satisfies(esbuild.version, range)) return esbuild;
  throw new UsageError(
    `subgraft build needs esbuild ${range}, but found ${esbuild.version}. Run: npm install --save-dev esbuild@latest`,
  );
}

function describeErrors(errors: readonly Esbuild.Message[]): Error {
  // `detail` is what a plugin threw. The loader's errors already say where and why.
  const thrown = errors.find(({ detail }) => detail instanceof CommandError);
  if (thrown) return thrown.detail as CommandError;
  const lines = errors.map(({ text, location }) => {
    const place = location ? `${displayPath(location.file)}  ` : "";
    return withRealNames(`  ${place}${text}.${remedyFor(text)}`);
  });
  return new SchemaError(["Bundling failed:", ...new Set(lines)].join("\n"));
}

function remedyFor(error: string): string {
  if (/^Top-level await .* "cjs"/.test(error)) return " Give --out a file that ends in .mjs.";
  const name = /^Could not resolve "((?:@[^/"]+\/)?[^./#"][^/"]*)/.exec(error)?.[1];
  return name ? ` Install it, or pass --external ${name} if it is optional.` : "";
}
