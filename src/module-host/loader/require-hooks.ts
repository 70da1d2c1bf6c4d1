import Module, { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { SchemaError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import type { Compiler } from "./compiler";
import type { Project } from "./project";

type Resolver = (request: string, parent?: { filename?: string }, ...rest: unknown[]) => string;
type Compilable = { _compile(code: string, file: string, format: "commonjs"): void };

/** Adds TypeScript support to `require`. On Node 20 these two legacy hooks are the only way. */
export function installRequireHooks(project: Project, compiler: Compiler): void {
  const internals = Module as unknown as { _resolveFilename: Resolver };
  const resolveAsNode = internals._resolveFilename.bind(Module);

  internals._resolveFilename = (request, parent, ...rest) => {
    const importer = parent?.filename;
    if (!importer) return resolveAsNode(request, parent, ...rest);
    let file: string;
    try {
      file = resolveAsNode(project.resolve(request, importer) ?? request, parent, ...rest);
    } catch (error) {
      const source = project.resolveAfterFailure(error, importer);
      if (!source) throw error;
      file = resolveAsNode(source, parent, ...rest);
    }
    if (isAbsolute(file)) project.dependOn(file);
    return file;
  };

  // These replace the type stripping of Node 22 and later, which does not support decorators.
  const { extensions } = createRequire(__filename);
  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) {
    extensions[extension] = (module, file) => {
      if (compiler.awaits(file)) {
        throw new SchemaError(
          `${displayPath(file)} awaits at its top level, so a CommonJS file cannot import it. ` +
            'Set "type": "module" in package.json, or export the promise.',
        );
      }
      const code = compiler.compile(file, "commonjs");
      (module as unknown as Compilable)._compile(code, file, "commonjs");
    };
  }
}
