// A class is one declaration, but SDL may spread a type over a definition and extensions, and
// federation gives some directives a meaning that depends on which of them they stand on.
import type { InterfaceType, ObjectType } from "@apollo/federation-internals";
import type { DirectiveName } from "../../../model/directives";
import { has, type ImportedType, type KnownDirective } from "../model";
import type { Vocabulary } from "./vocabulary";

type Composite = ObjectType | InterfaceType;

/** `@shareable` on a declaration covers that declaration's fields, and no others of the type. */
export function withSharing(
  type: ImportedType,
  source: Composite,
  vocabulary: Vocabulary,
): ImportedType {
  const shared = new Set(declarationsWith("shareable", source, vocabulary));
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
  vocabulary: Vocabulary,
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
  const keys = declarationsWith("key", source, vocabulary);
  if (!keys.some(Boolean)) return type;
  if (!keys.every(Boolean)) {
    notes.add(
      `${type.name} has keys on both its definition and an extension. All are now an extension's keys.`,
    );
  }
  return marked();
}

/** For each use of the directive, the extension that it stands on, or undefined for the definition. */
function declarationsWith(
  name: DirectiveName,
  source: Composite,
  vocabulary: Vocabulary,
): unknown[] {
  return [...source.appliedDirectives]
    .filter((directive) => vocabulary.federationName(directive.name) === name)
    .map((directive) => directive.ofExtension());
}
