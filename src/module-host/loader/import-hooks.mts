// Adds TypeScript support to `import`. Node runs these hooks on a separate thread.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { Compiler } from "./compiler.js";
import { facadeOf } from "./facade.js";
import { emptyModule, readOptionalSpecifier } from "./optional-import.js";
import { isTypeScript, isUserFile, Project } from "./project.js";

let dependencies: MessagePort;
const project = new Project((file) => dependencies.postMessage(file));
const compiler = new Compiler(project);

export const initialize: InitializeHook<MessagePort> = (port) => {
  dependencies = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const optional = readOptionalSpecifier(specifier);
  if (optional) {
    const parentURL = pathToFileURL(optional.importer).href;
    try {
      return await resolve(optional.specifier, { ...context, parentURL }, next);
    } catch {
      return { url: emptyModule, shortCircuit: true };
    }
  }

  const importer = pathOf(context.parentURL);
  if (!importer || !isUserFile(importer)) return next(specifier, context);
  const own = project.resolve(specifier, importer);
  let resolved;
  try {
    resolved = await next(own ? pathToFileURL(own).href : specifier, context);
  } catch (error) {
    const source = project.resolveAfterFailure(error, importer);
    if (!source) throw error;
    resolved = await next(pathToFileURL(source).href, context);
  }
  // TypeScript lets JSON be imported without the attribute that Node asks for.
  const isJson = resolved.url.endsWith(".json");
  return isJson ? { ...resolved, importAttributes: { type: "json" } } : resolved;
};

export const load: LoadHook = (url, context, next) => {
  const file = pathOf(url);
  if (file) project.dependOn(file);
  if (!file || !isTypeScript(file)) return next(url, context);
  const isModule = compiler.formatOf(file) === "module";
  const source = isModule ? compiler.compile(file, "module") : commonJsFacade(file);
  return { format: "module", source, shortCircuit: true };
};

function commonJsFacade(file: string): string {
  const load = `createRequire(import.meta.url)(${JSON.stringify(file)})`;
  const facade = facadeOf(load, compiler.exportedValuesOf(file));
  return `import { createRequire } from "node:module";\n${facade}`;
}

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}
