import { copyMember, type Member, type TypeDeclaration } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import type { BuildConfig } from "../resolve-options";
import { interfacePositionOf } from "../type-graphql/reader";

/** What a type takes from its base class and its interfaces. decide-guards.ts adds their guards. */
export function inherit(
  type: TypeDeclaration,
  base: TypeDeclaration | undefined,
  interfaces: readonly TypeDeclaration[],
  { sdlNames, federation }: BuildConfig,
): void {
  type.members = membersOf(type, base, interfaces);
  const implemented = [...interfaces, ...(base?.related ?? [])];
  type.related = [...new Set([...implemented, ...implemented.flatMap((it) => it.related)])];

  const keysPassDown = federation !== "1";
  const own = new Set(type.annotations.map((it) => sdlNames.nameOf(it)));
  const fromBase = (base?.annotations ?? []).filter((annotation) => {
    const name = sdlNames.nameOf(annotation);
    // As in type-graphql, a custom directive on a class stays on that class.
    if (name === undefined) return false;
    if (name === "key" && base!.kind === "interface") return keysPassDown;
    return directiveSpecs[name].repeatable === true || !own.has(name);
  });
  const keyed = type.kind === "object" && keysPassDown ? type.related : [];
  const keys = keyed.flatMap((it) => sdlNames.usesOn(it, "key"));
  type.annotations = [...new Set([...type.annotations, ...fromBase, ...keys])];
}

/** In type-graphql's order: the base class's, each interface's own, oldest first, and the type's. */
function membersOf(
  type: TypeDeclaration,
  base: TypeDeclaration | undefined,
  interfaces: readonly TypeDeclaration[],
): Map<string, Member> {
  const members = new Map<string, Member>();
  const take = (member: Member, inherited: boolean, simple: boolean | undefined): void => {
    // A field that is declared again keeps its foreign key, unless it has a resolver now.
    const { foreignKey = member.userResolver ? undefined : members.get(member.name)?.foreignKey } =
      member;
    members.set(member.name, { ...copyMember(member), inherited, simple, foreignKey });
  };

  for (const member of base?.members.values() ?? [])
    take(member, true, base!.kind === "interface" ? undefined : member.simple);
  const position = (it: TypeDeclaration): number => interfacePositionOf(it.class);
  for (const implemented of interfaces.toSorted((a, b) => position(a) - position(b))) {
    for (const member of implemented.members.values()) {
      if (member.inherited && members.has(member.name)) continue;
      const ofBase = base?.related.includes(implemented) && base.members.get(member.name);
      if (!ofBase || !addsTo(ofBase, member)) take(member, true, member.simple ?? type.simple);
    }
  }
  for (const member of type.members.values()) take(member, false, member.simple ?? type.simple);
  return members;
}

/** Naming an interface again must not undo a guard, directive or resolver that the base class added. */
function addsTo(field: Member, { roles, middlewares, annotations, userResolver }: Member): boolean {
  return (
    (field.roles !== undefined && field.roles !== roles) ||
    field.middlewares.some((it) => !middlewares.includes(it)) ||
    field.annotations.some((it) => !annotations.includes(it)) ||
    (field.userResolver !== undefined &&
      field.userResolver.kind !== "source" &&
      field.userResolver !== userResolver)
  );
}
