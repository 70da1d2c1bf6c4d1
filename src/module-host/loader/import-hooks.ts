import type { LoadFnOutput, LoadHook, ResolveFnOutput, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { andThen, isPromiseLike, type MaybePromise } from "../../common/promises";
import type { Compiler } from "./compiler";
import { facadeOf } from "./facade";
import { emptyModule, readOptionalSpecifier } from "./optional-import";
import { isTypeScript, isUserFile, type Project } from "./project";

/** Node's hooks come in two kinds. These return a promise only where `next` does, so they suit both. */
export interface ImportHooks {
  readonly resolve: (...args: Parameters<ResolveHook>) => MaybePromise<ResolveFnOutput>;
  readonly load: (...args: Parameters<LoadHook>) => MaybePromise<LoadFnOutput>;
}

/** Adds TypeScript support to `import`. */
export function importHooks(project: Project, compiler: Compiler): ImportHooks {
  const resolve: ImportHooks["resolve"] = (specifier, context, next) => {
    const optional = readOptionalSpecifier(specifier);
    if (optional) {
      const parentURL = pathToFileURL(optional.importer).href;
      return orElse(
        () => resolve(optional.specifier, { ...context, parentURL }, next),
        () => ({ url: emptyModule, shortCircuit: true }),
      );
    }

    const importer = pathOf(context.parentURL);
    if (!importer || !isUserFile(importer) || isRequire(context)) return next(specifier, context);
    const own = project.resolve(specifier, importer);
    const resolved = orElse(
      () => next(own ? pathToFileURL(own).href : specifier, context),
      (error) => {
        const source = project.resolveAfterFailure(error, importer);
        if (!source) throw error;
        return next(pathToFileURL(source).href, context);
      },
    );
    // TypeScript lets JSON be imported without the attribute that Node asks for.
    return andThen(resolved, (found) =>
      found.url.endsWith(".json") ? { ...found, importAttributes: { type: "json" } } : found,
    );
  };

  const load: ImportHooks["load"] = (url, context, next) => {
    const file = pathOf(url);
    if (file) project.dependOn(file);
    if (!file || !isTypeScript(file)) return next(url, context);
    // Deno asks here in place of `require.extensions`.
    if (isRequire(context))
      return { format: "commonjs", source: compiler.compile(file, "commonjs"), shortCircuit: true };
    const isModule = compiler.formatOf(file) === "module";
    const source = isModule ? compiler.compile(file, "module") : commonJsFacade(file);
    return { format: "module", source, shortCircuit: true };
  };

  function commonJsFacade(file: string): string {
    const required = `createRequire(import.meta.url)(${JSON.stringify(file)})`;
    const facade = facadeOf(required, compiler.exportedValuesOf(file));
    return `import { createRequire } from "node:module";\n${facade}`;
  }

  return { resolve, load };
}

/** The synchronous kind also sees `require`, which has hooks of its own. */
function isRequire({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes("require");
}

function orElse<T>(
  work: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const result = work();
    return isPromiseLike(result) ? result.then(undefined, recover) : result;
  } catch (error) {
    return recover(error);
  }
}

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}
