// A class is one declaration, but SDL may split a type into a definition and extensions, and the
// meaning of some federation directives depends on which of those they are applied to.
import type { InterfaceType, ObjectType } from "@apollo/federation-internals";
import type { DirectiveName } from "../../../model/directives";
import { has, type ImportedType, type KnownDirective } from "../model";
import type { SchemaNames } from "./schema-names";

type Composite = ObjectType | InterfaceType;

/** `@shareable` on a declaration covers that declaration's fields, and no others of the type. */
export function withSharing(
  type: ImportedType,
  source: Composite,
  schemaNames: SchemaNames,
): ImportedType {
  const shared = new Set(declarationsWith("shareable", source, schemaNames));
  if (shared.size === 0) return type;
  const shareable: KnownDirective = { name: "shareable", args: {} };
  const isShared = (name: string): boolean => shared.has(source.field(name)!.ofExtension());
  const known = type.known.filter(({ name }) => name !== "shareable");
  if (type.fields.every(({ name }) => isShared(name)))
    return { ...type, known: [...known, shareable] };
  const fields = type.fields.map((field) =>
    isShared(field.name) && !has(field, "shareable")
      ? { ...field, known: [...field.known, shareable] }
      : field,
  );
  return { ...type, known, fields };
}

/** Marks a type as an extension where the composer would treat it as one. */
export function withExtends(
  type: ImportedType,
  source: Composite,
  schemaNames: SchemaNames,
  { isFederation1, notes }: { isFederation1: boolean; notes: Set<string> },
): ImportedType {
  if (has(type, "extends")) return type;
  const marked = (args = {}): ImportedType => ({
    ...type,
    known: [{ name: "extends", args }, ...type.known],
  });
  // In Federation 1 the keyword and the directive compose to different supergraphs.
  if (isFederation1 && !source.hasNonExtensionElements() && source.hasExtensionElements()) {
    const isPlainRoot = source.kind === "ObjectType" && source.isRootType() && !has(type, "key");
    return isPlainRoot ? type : marked({ keyword: true });
  }
  const keys = declarationsWith("key", source, schemaNames);
  if (!keys.some(Boolean)) return type;
  if (!keys.every(Boolean)) {
    notes.add(
      `${type.name} has keys on both its definition and an extension. All are now an extension's keys.`,
    );
  }
  return marked();
}

/**
 * For each use of the directive, the extension that it is applied to, or `undefined` for the
 * definition.
 */
function declarationsWith(
  name: DirectiveName,
  source: Composite,
  schemaNames: SchemaNames,
): unknown[] {
  return [...source.appliedDirectives]
    .filter((directive) => schemaNames.federationName(directive.name) === name)
    .map((directive) => directive.ofExtension());
}
