// How the parts of one type come together: base classes, interfaces, resolver classes, descriptors.
import {
  copyMember,
  declareMember,
  memberByProperty,
  type Annotation,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Description, MemberDescription } from "../../model/descriptions";
import { directiveSpecs, isDirectiveName, type DirectiveName } from "../../model/directives";
import type { Contribution } from "../type-graphql/read-resolvers";

function nameOf(annotation: Annotation): DirectiveName | undefined {
  if ("name" in annotation) return annotation.name;
  const name = /\w+/.exec(annotation.text)?.[0] ?? "";
  return isDirectiveName(name) ? name : undefined;
}

function restrictsAccess(annotation: Annotation): boolean {
  const name = nameOf(annotation);
  return name !== undefined && directiveSpecs[name].access === true;
}

/** Adds what is inherited after a type's or member's own, unless it has one that cannot repeat. */
function withInherited(own: readonly Annotation[], inherited: readonly Annotation[]): Annotation[] {
  const replaced = new Set(own.map(nameOf));
  const kept = inherited.filter((annotation) => {
    const name = nameOf(annotation);
    // As in type-graphql, a custom directive on a class stays on that class.
    if (name === undefined || own.includes(annotation)) return false;
    const { repeatable, access } = directiveSpecs[name];
    return repeatable === true || access === true || !replaced.has(name);
  });
  return [...own, ...kept];
}

function setMember(members: Map<string, Member>, member: Member): void {
  const replaced = members.get(member.name);
  if (replaced)
    member.annotations = withInherited(
      member.annotations,
      replaced.annotations.filter(restrictsAccess),
    );
  members.set(member.name, member);
}

export function inherit(
  type: TypeDeclaration,
  base: TypeDeclaration | undefined,
  interfaces: readonly TypeDeclaration[],
  keysPassDown: boolean,
): void {
  const members = new Map<string, Member>();
  for (const member of base?.members.values() ?? []) members.set(member.name, copyMember(member));
  // A base class that implements an interface too has the last word on that interface's fields.
  const added = interfaces.filter((it) => it !== base && !base?.related.includes(it));
  for (const member of [...added, type].flatMap((it) => [...it.members.values()])) {
    setMember(members, { ...copyMember(member), simple: member.simple ?? type.simple });
  }
  type.members = members;

  const implemented = [...interfaces, ...(base?.related ?? [])];
  type.related = [...new Set([...implemented, ...implemented.flatMap((it) => it.related)])];
  const passesDown = (annotation: Annotation): boolean =>
    nameOf(annotation) === "key" ? keysPassDown : restrictsAccess(annotation);
  const fromInterfaces =
    type.kind === "object" ? type.related.flatMap((it) => it.annotations.filter(passesDown)) : [];
  const fromBase = base?.annotations.filter(
    (it) => keysPassDown || base.kind !== "interface" || nameOf(it) !== "key",
  );
  type.annotations = withInherited(withInherited(type.annotations, fromBase ?? []), [
    ...new Set(fromInterfaces),
  ]);
}

export function addContribution(type: TypeDeclaration, contribution: Contribution): void {
  type.referenceResolvers.push(...contribution.referenceResolvers);
  for (const field of contribution.fields.map(copyMember)) {
    if (typeof contribution.target === "string") setMember(type.members, field);
    else addFieldResolver(type, field);
  }
}

function addFieldResolver(type: TypeDeclaration, resolver: Member): void {
  const named = type.members.get(resolver.name);
  const renamed = named ? undefined : memberByProperty(type, resolver.property);
  if (!named && (!renamed || resolver.type)) type.members.set(resolver.name, resolver);
  const field = named ?? renamed;
  if (!field) return;
  field.annotations.push(...resolver.annotations.filter((it) => !field.annotations.includes(it)));
  field.roles = resolver.roles ?? field.roles;
  // A method or getter of the class itself comes before a resolver class.
  if (field.handler?.kind === "source" && field.handler.class === type.class) return;
  field.handler = resolver.handler;
  field.args = resolver.args.map(copyMember);
  field.middlewares = [
    ...new Set([...(field.simple ? [] : field.middlewares), ...resolver.middlewares]),
  ];
  field.extensions = { ...field.extensions, ...definedParts(resolver.extensions ?? {}) };
  field.site ??= resolver.site;
}

export function addDescription(
  type: TypeDeclaration,
  { type: described, members }: Description,
): void {
  const { name, description, resolveType, scalar, oneOf, definition } = described;
  Object.assign(
    type,
    definedParts({ name: name || undefined, description, resolveType, scalar, oneOf, definition }),
  );
  type.site ??= described.site;
  type.annotations = [...new Set([...type.annotations, ...described.annotations])];
  type.referenceResolvers.push(...described.referenceResolvers);
  for (const given of members) {
    const known =
      type.members.get(given.name) ?? memberByProperty(type, given.property ?? given.name);
    // Naming a property of the class renames its field; any other member is a field of its own.
    const isAlias =
      known &&
      known.name !== given.name &&
      given.property !== undefined &&
      given.type !== undefined;
    const member = known && !isAlias ? known : declareMember(given.name);
    if (given.property !== undefined && member.name !== given.name) {
      type.members.delete(member.name);
      member.name = given.name;
    }
    describeMember(member, given);
    type.members.set(member.name, member);
  }
}

function describeMember(member: Member, given: MemberDescription): void {
  const { name, args = [], annotations = [], middlewares = [], site, ...parts } = given;
  Object.assign(member, definedParts(parts));
  member.site ??= site;
  member.annotations.push(...annotations);
  member.middlewares = [...member.middlewares, ...middlewares];
  for (const givenArg of args) {
    let arg = member.args.find((it) => it.name === givenArg.name);
    if (!arg) member.args.push((arg = declareMember(givenArg.name)));
    describeMember(arg, givenArg);
  }
}

function definedParts<Parts extends object>(parts: Parts): Partial<Parts> {
  return Object.fromEntries(
    Object.entries(parts).filter(([, value]) => value !== undefined),
  ) as Partial<Parts>;
}
