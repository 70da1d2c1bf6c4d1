import type {
  Declaration,
  ExportNamedDeclaration,
  ImportDeclaration,
  Module,
  Span,
} from "@swc/core";
import type { Insertion } from "./insertions";

/** A name imported from another file. */
export interface ImportedName {
  readonly specifier: string;
  /** The name in the other file; `*` is its whole namespace. */
  readonly name: string;
}

/** What a name refers to: a local type or value, or an import. */
export type Binding = "type" | "value" | ImportedName;

/** An imported or re-exported name that can be marked as `type`. */
export interface ImportReference extends ImportedName {
  /** The name within the file; a re-export has none. */
  readonly local?: string;
  /** The insertions that make it a type-only import or export. */
  readonly asType: readonly Insertion[];
}

/** What a TypeScript file imports and exports. */
export class ModuleOutline {
  readonly exports = new Map<string, Binding>();
  /** The specifiers of `export * from`. */
  readonly exportsAllOf: string[] = [];
  readonly references: ImportReference[] = [];
  /** The specifiers of every import and re-export, those of types too. */
  readonly specifiers = new Set<string>();
  private readonly locals = new Map<string, Binding>();

  constructor({ body }: Module) {
    for (const item of body) {
      if (item.type === "ImportDeclaration") this.addImports(item);
      else if (item.type !== "ExportDeclaration") declare(this.locals, item as Declaration);
      else for (const names of [this.locals, this.exports]) declare(names, item.declaration);
    }
    for (const item of body) {
      if ("source" in item && item.source) this.specifiers.add(item.source.value);
      if (item.type === "ExportNamedDeclaration") this.addExports(item);
      if (item.type === "ExportAllDeclaration") this.exportsAllOf.push(item.source.value);
      if (item.type === "ExportDefaultExpression") this.exports.set("default", "value");
      if (item.type === "ExportDefaultDeclaration") {
        this.exports.set("default", item.decl.type === "TsInterfaceDeclaration" ? "type" : "value");
      }
    }
  }

  private addImports({ source, specifiers, typeOnly }: ImportDeclaration): void {
    for (const item of specifiers) {
      const local = item.local.value;
      const named = item.type === "ImportSpecifier";
      const isDefault = item.type === "ImportDefaultSpecifier";
      const name = named ? (item.imported?.value ?? local) : isDefault ? "default" : "*";
      const imported = { specifier: source.value, name };
      const isType = typeOnly || (named && item.isTypeOnly);
      this.locals.set(local, isType ? "type" : imported);
      if (isType || name === "*") continue;
      const asType = [typeBefore(item)];
      if (isDefault && specifiers.length > 1) {
        // `import type A, { b }` is not allowed, so the statement is split at an unused name.
        const text = ` from ${JSON.stringify(source.value)}; import _unused_${local}`;
        asType.push({ offset: item.span.end - 1, text });
      }
      this.references.push({ ...imported, local, asType });
    }
  }

  private addExports({ source, specifiers, typeOnly }: ExportNamedDeclaration): void {
    for (const item of specifiers) {
      if (item.type === "ExportNamespaceSpecifier") this.exports.set(item.name.value, "value");
      if (item.type !== "ExportSpecifier") continue;
      const name = item.orig.value;
      const exported = item.exported?.value ?? name;
      if (typeOnly || item.isTypeOnly) {
        if (!this.exports.has(exported)) this.exports.set(exported, "type");
      } else if (source) {
        this.exports.set(exported, { specifier: source.value, name });
        this.references.push({ specifier: source.value, name, asType: [typeBefore(item)] });
      } else {
        this.exports.set(exported, this.locals.get(name) ?? "value");
      }
    }
  }
}

function typeBefore({ span }: { span: Span }): Insertion {
  return { offset: span.start - 1, text: "type " };
}

/** A name may be declared as a type and as a value; then it is a value. */
function declare(names: Map<string, Binding>, node: Declaration): void {
  if (node.type === "TsInterfaceDeclaration" || node.type === "TsTypeAliasDeclaration") {
    if (!names.has(node.id.value)) names.set(node.id.value, "type");
  } else if (node.type === "VariableDeclaration") {
    for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) names.set(name, "value");
  } else if ("identifier" in node) {
    names.set(node.identifier.value, "value");
  } else if ("id" in node) {
    names.set(node.id.value, "value");
  }
}

/** The names that a destructuring pattern binds. */
function namesIn(pattern: unknown): string[] {
  if (!pattern) return [];
  if (Array.isArray(pattern)) return pattern.flatMap(namesIn);
  const node = pattern as Record<string, unknown>;
  if (node.type === "Identifier") return [node.value as string];
  if (node.type === "KeyValuePatternProperty") return namesIn(node.value);
  return namesIn(node.elements ?? node.properties ?? node.left ?? node.argument ?? node.key);
}
