import { getOrAdd } from "../common/maps";
import type { Declaration, Member, TypeDeclaration, DirectiveUse } from "../model/declarations";
import type { Place } from "../model/directives";

/** A declaration, with its position in the schema. */
export interface SchemaElement {
  readonly element: Declaration;
  /** Absent for the definition of a directive, which cannot carry directives. */
  readonly place: Place | undefined;
  /** The type that it is or belongs to; absent for the schema itself. */
  readonly type?: TypeDeclaration;
  /** The field, input field or enum value that it is or belongs to. */
  readonly member?: Member;
}

/** One use of a built-in directive, with the element that it is on. */
export interface Application extends SchemaElement {
  readonly use: DirectiveUse;
}

const memberPlaces = {
  object: "objectField",
  interface: "interfaceField",
  input: "inputField",
  enum: "enumValue",
  directive: "argument",
  union: undefined,
  scalar: undefined,
} as const;

export function elementsOf(types: Iterable<TypeDeclaration>): SchemaElement[] {
  const elements: SchemaElement[] = [];
  for (const type of types) {
    const place = type.kind === "directive" ? undefined : type.kind;
    elements.push({ element: type, place, type });
    for (const member of type.members.values()) {
      elements.push({ element: member, place: memberPlaces[type.kind], type, member });
      for (const arg of member.args)
        elements.push({ element: arg, place: "argument", type, member });
    }
  }
  return elements;
}

export function applicationsIn(elements: readonly SchemaElement[]): Application[] {
  return elements.flatMap((it) => it.element.directives.map((use) => ({ use, ...it })));
}

/** The object types that each type can be at run time. */
export function possibleTypesOf(
  types: Iterable<TypeDeclaration>,
): (type: TypeDeclaration) => readonly TypeDeclaration[] {
  const implementations = new Map<TypeDeclaration, TypeDeclaration[]>();
  for (const type of types) {
    if (type.kind !== "object") continue;
    for (const it of type.related) getOrAdd(implementations, it, () => []).push(type);
  }
  return (type) => {
    if (type.kind === "object") return [type];
    return type.kind === "union" ? type.related : (implementations.get(type) ?? []);
  };
}
