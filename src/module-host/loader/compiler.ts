import { pathToFileURL } from "node:url";
import type { Span } from "@swc/core";
import { memoized } from "../../common/maps";
import { SchemaError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { readTextFile } from "../../common/files/read-text-file";
import { withDecoratorFrames } from "./decorator-frames";
import { decoratorsIn, mapDecorators, marksFor } from "./decorator-lines";
import { guardDesignTypes } from "./design-types";
import { insertInto } from "./insertions";
import { type Binding, type ImportedName, type ImportReference, ModuleOutline } from "./outline";
import { isTypeScript, type Project } from "./project";
import { type ModuleFormat, parse, transform, type TransformConfig } from "./swc";
import { type AnyNode, ownNodesIn } from "./syntax-tree";

const legacyOnly = ["subgraft", "subgraft/typed", "type-graphql"];
const manyDecorators = 500;

interface Source {
  readonly text: string;
  /** Only the spans are kept, because the syntax tree is many times larger than the text. */
  readonly decorators: readonly Span[];
  readonly outline: ModuleOutline;
  readonly awaits: boolean;
}

/**
 * Compiles the user's TypeScript. SWC sees one file at a time, so it cannot tell an imported
 * interface from a class, and keeps the import for the sake of decorator metadata. That fails under
 * ESM, and runs files that tsc's output never loads. So such imports are marked as types first.
 */
export class Compiler {
  private readonly read = memoized((file: string) => {
    this.project.dependOn(file);
    return readSource(file);
  });

  constructor(private readonly project: Project) {}

  /** A file of a CommonJS project that awaits at its top level can only run as ESM. */
  formatOf(file: string): ModuleFormat {
    const declared = this.project.declaredFormatOf(file);
    return isTypeScript(file) && this.awaits(file) ? "module" : declared;
  }

  awaits(file: string): boolean {
    return this.read(file).awaits;
  }

  compile(file: string, format: ModuleFormat): string {
    const { text, outline, decorators } = this.read(file);
    const { compilerOptions } = this.project.tsconfigOf(file);
    const legacyDecorators = this.usesLegacyDecorators(file);
    const config = { file, format, compilerOptions, legacyDecorators, decoratorMetadata: true };
    // A type-only file is never loaded, but it still counts as a dependency.
    for (const specifier of outline.specifiers) {
      const source = this.sourceOf(specifier, file);
      if (source) this.project.dependOn(source);
    }

    const types = outline.references.filter((reference) => this.kindOf(reference, file) === "type");
    const optional = this.metadataOnlyImports(config);
    const asTypes = [...types, ...optional].flatMap(({ asType }) => asType);
    const { code, map } = transform(insertInto(text, asTypes), config);

    const sourceMap = JSON.parse(map!) as { mappings: string };
    if (legacyDecorators && decorators.length > 0) {
      const marked = insertInto(text, [...asTypes, ...marksFor(decorators, text)]);
      sourceMap.mappings = mapDecorators(sourceMap.mappings, transform(marked, config).code);
    }
    const byLocal = new Map(optional.map((reference) => [reference.local ?? "", reference]));
    const framed = decorators.length > manyDecorators ? withDecoratorFrames(code) : code;
    return `${guardDesignTypes(framed, byLocal, config)}\n${sourceMapComment(sourceMap, file)}\n`;
  }

  /** The names of the values that the file exports, as far as the user's own files tell. */
  exportedValuesOf(file: string, seen = new Set<string>()): string[] {
    if (seen.has(file)) return [];
    seen.add(file);
    const { exports, exportsAllOf } = this.read(file).outline;
    const own = [...exports].filter(([, binding]) => this.kindOf(binding, file) !== "type");
    const reExported = exportsAllOf.flatMap((specifier) => {
      const source = this.sourceOf(specifier, file);
      return source ? this.exportedValuesOf(source, seen).filter((name) => name !== "default") : [];
    });
    return [...new Set([...own.map(([name]) => name), ...reExported])];
  }

  /** Reports the user's files that `file` imports, however indirectly, without loading them. */
  dependOnImportsOf(file: string, seen = new Set<string>()): void {
    if (seen.has(file)) return;
    seen.add(file);
    this.project.dependOn(file);
    if (!isTypeScript(file) && !/\.m?js$/.test(file)) return;
    for (const specifier of this.read(file).outline.specifiers) {
      const imported = this.project.resolve(specifier, file);
      if (imported) this.dependOnImportsOf(imported, seen);
    }
  }

  /** Follows the tsconfig, so that a module that loads here also works in the user's own build. */
  private usesLegacyDecorators(file: string): boolean {
    const { path, compilerOptions } = this.project.tsconfigOf(file);
    if (path === undefined || compilerOptions.experimentalDecorators) return true;
    const { outline, decorators } = this.read(file);
    const needsThem = outline.references.some(({ specifier }) => legacyOnly.includes(specifier));
    if (!needsThem || decorators.length === 0) return false;
    throw new SchemaError(
      `${displayPath(file)} uses decorators. Set "experimentalDecorators": true under ` +
        `"compilerOptions" in ${displayPath(path)}.`,
    );
  }

  /** Imports from packages and plain JavaScript that only decorator metadata uses. */
  private metadataOnlyImports(config: TransformConfig): ImportReference[] {
    const { file } = config;
    const { text, outline, decorators } = this.read(file);
    const foreign = outline.references.filter(
      (reference) => reference.local && !this.sourceOf(reference.specifier, file),
    );
    if (foreign.length === 0 || decorators.length === 0) return [];
    const { code } = transform(text, { ...config, format: "module", decoratorMetadata: false });
    const used = new Set(new ModuleOutline(parse(code, file)).references.map(({ local }) => local));
    return foreign.filter(({ local }) => !used.has(local));
  }

  /** Follows a name through the user's files to its declaration, if that is among them. */
  private kindOf(
    binding: Binding,
    file: string,
    seen = new Set<string>(),
  ): Exclude<Binding, ImportedName> | undefined {
    if (typeof binding === "string") return binding;
    const { specifier, name } = binding;
    const source = this.sourceOf(specifier, file);
    if (!source || seen.has(`${name} ${source}`)) return undefined;
    seen.add(`${name} ${source}`);

    const { exports, exportsAllOf } = this.read(source).outline;
    const exported = exports.get(name);
    if (exported) return this.kindOf(exported, source, seen);
    const kinds = exportsAllOf.map((all) => this.kindOf({ specifier: all, name }, source, seen));
    return kinds.includes("value") ? "value" : kinds.find(Boolean);
  }

  private sourceOf(specifier: string, importer: string): string | undefined {
    const file = this.project.resolve(specifier, importer);
    return file && isTypeScript(file) ? file : undefined;
  }
}

function readSource(file: string): Source {
  const text = readTextFile(file);
  const tree = parse(text, file);
  const awaits = text.includes("await") && ownNodesIn(tree).some(isAwait);
  const decorators = text.includes("@") ? decoratorsIn(tree) : [];
  return { text, outline: new ModuleOutline(tree), decorators, awaits };
}

function isAwait(node: AnyNode): boolean {
  return Boolean(node.type === "AwaitExpression" || node.await || node.isAwait);
}

function sourceMapComment(map: object, file: string): string {
  const json = JSON.stringify({ ...map, sources: [pathToFileURL(file).href] });
  const url = `data:application/json;base64,${Buffer.from(json).toString("base64")}`;
  // Split in two, or tools would mistake it for this file's own source map comment.
  return ["//#", `sourceMappingURL=${url}`].join(" ");
}
