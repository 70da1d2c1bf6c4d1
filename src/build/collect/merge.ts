// What resolver classes and descriptors add to a type.
import {
  copyMember,
  declareMember,
  memberByProperty,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Description, MemberDescription } from "../../model/descriptions";
import type { Contribution } from "../type-graphql/read-resolvers";
import type { Inheritance } from "./inheritance";

export function addContribution(
  type: TypeDeclaration,
  contribution: Contribution,
  inheritance: Inheritance,
): void {
  type.referenceResolvers.push(...contribution.referenceResolvers);
  for (const field of contribution.fields.map(copyMember)) {
    if (typeof contribution.target === "string") inheritance.setMember(type.members, field);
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
