import { readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { OnLoadResult, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { readTextFile } from "../../common/files/read-text-file";
import { Compiler } from "../loader/compiler";
import { facadeOf } from "../loader/facade";
import { readOptionalSpecifier } from "../loader/optional-import";
import { isTypeScript, isUserFile, type Project } from "../loader/project";
import { isMainVariable } from "./formats";
import { keepingSloppyMode } from "./sloppy-mode";

/**
 * esbuild uses Node's CommonJS interop only in files that it knows are ESM, such as by this suffix.
 */
const moduleSuffix = ".subgraft.mjs";
const mainTest = /require\.main ===? module\b|\bmodule ===? require\.main/g;

/** Restores the real file names in a path or message from esbuild. */
export const withRealNames = (text: string): string => text.replaceAll(moduleSuffix, "");

/**
 * Makes esbuild resolve and compile the user's files with the same loader as `dev`. The file `main`
 * counts as `require.main`.
 */
export function loaderPlugin(project: Project, main: string | undefined): Plugin {
  const compiler = new Compiler(project);

  async function resolve(
    build: PluginBuild,
    { path, importer, kind, resolveDir }: OnResolveArgs,
  ): Promise<OnResolveResult | undefined> {
    // A plugin's own call of `build.resolve` has no importer.
    if ((importer === "" && kind !== "entry-point") || !isUserFile(importer)) return undefined;
    const optional = readOptionalSpecifier(path);
    const specifier = optional?.specifier ?? path;
    let file = project.resolve(specifier, withRealNames(importer));
    if (!file) {
      const found = await build.resolve(specifier, { kind, resolveDir });
      if (found.errors.length > 0) return optional && { path: specifier, namespace: "empty" };
      if (found.external || !isUserFile(found.path)) return optional && found;
      file = found.path;
    }
    file = realpathSync(file);
    if (!/\.([cm]?[jt]s|tsx)$/.test(file)) return { path: file };
    if (compiler.formatOf(file) === "module") return { path: file + moduleSuffix };
    const needsFacade = isTypeScript(file) && !kind.startsWith("require");
    return { path: file, namespace: needsFacade ? "facade" : "file" };
  }

  function load(file: string): OnLoadResult | undefined {
    if (!isTypeScript(file) && !isUserFile(file)) {
      if (file.endsWith(".mjs")) return undefined;
      const code = readFileSync(file, "utf8");
      const contents = keepingSloppyMode(code);
      return contents === code ? undefined : { contents, loader: "js" };
    }
    const code = isTypeScript(file)
      ? compiler.compile(file, compiler.formatOf(file))
      : readTextFile(file);
    const isMain = (test: string): string => isMainVariable.padEnd(test.length);
    const contents = file === main ? code.replace(mainTest, isMain) : code;
    const isScript = !isTypeScript(file) && compiler.formatOf(file) === "commonjs";
    return { contents: isScript ? keepingSloppyMode(contents) : contents, loader: "js" };
  }

  return {
    name: "subgraft",
    setup(build) {
      build.onResolve({ filter: /./ }, (args) => resolve(build, args));
      build.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
      build.onLoad({ filter: /./, namespace: "facade" }, ({ path }) => ({
        contents: facadeOf(`require(${JSON.stringify(path)})`, compiler.exportedValuesOf(path)),
        resolveDir: dirname(path),
      }));
      build.onLoad({ filter: /\.([cm]?[jt]s|tsx)$/, namespace: "file" }, ({ path }) =>
        load(withRealNames(path)),
      );
    },
  };
}
