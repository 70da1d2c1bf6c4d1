// What descriptors add to a type.
import {
  copyMember,
  declareMember,
  memberByProperty,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Description, MemberDescription } from "../../model/descriptions";
import type { Problems } from "../problems";

export function addDescription(
  type: TypeDeclaration,
  { type: described, members }: Description,
  problems: Problems,
): void {
  const { name, resolveType, scalar, oneOf, definition, reads, errorClasses } = described;
  const description = described.description ?? undefined;
  const parts = { description, resolveType, scalar, oneOf, definition, errorClasses };
  Object.assign(type, definedParts(parts));
  if (name) type.name = name;
  if (reads) type.reads = [...(type.reads ?? []), ...reads];
  type.site ??= described.site;
  type.annotations = [...new Set([...type.annotations, ...described.annotations])];
  type.rowGuards.push(...described.rowGuards.map((it) => ({ ...it, reads })));
  type.referenceResolvers.push(...described.referenceResolvers);
  for (const given of members) {
    const known =
      type.members.get(given.name) ?? memberByProperty(type, given.property ?? given.name);
    // Naming a property of the class renames its field; any other member is a field of its own.
    const isAlias = known?.name !== given.name && given.property !== undefined && given.type;
    const member = known && !isAlias ? known : declareMember(given.name, methodOf(known));
    if (given.property !== undefined && member.name !== given.name) {
      type.members.delete(member.name);
      member.name = given.name;
    }
    if (isResolvedTwice(member, given)) {
      const coordinate = `${type.name}.${member.name}`;
      const message = `Descriptors give ${coordinate} two resolvers, and only the last is used. Remove or rename one.`;
      problems.warn("FIELD_DECLARED_TWICE", { coordinate, site: given.site }, message);
    }
    describeMember(member, given);
    type.members.set(member.name, member);
    shareRoles(member, type);
    type.described.push({
      origin: `the descriptor of ${type.name}.${member.name}`,
      names: [member.name],
      property: member.property,
      roles: given.roles,
      middlewares: given.middlewares ?? [],
      annotations: given.annotations ?? [],
    });
  }
}

/** An alias of a field uses the same method, getter or foreign key. */
function methodOf(known: Member | undefined): Partial<Member> {
  const method =
    known?.userResolver?.kind === "source" ? known : known?.userResolver && known.method;
  if (!method) return { foreignKey: known?.foreignKey };
  return { userResolver: method.userResolver, args: method.args.map(copyMember) };
}

function isResolvedTwice({ userResolver, inherited }: Member, given: MemberDescription): boolean {
  if (inherited || userResolver?.kind !== "function" || given.userResolver?.kind !== "function")
    return false;
  return userResolver.call !== given.userResolver.call;
}

/** Gives every alias of a property its `@Authorized`, so that an alias cannot bypass it. */
function shareRoles({ property }: Member, type: TypeDeclaration): void {
  const names = [...type.members.values()].filter((it) => it.property === property);
  const roles = names.find((it) => it.roles)?.roles;
  for (const field of names) if (field.userResolver?.kind !== "function") field.roles ??= roles;
}

function describeMember(member: Member, given: MemberDescription): void {
  const { name, args = [], annotations = [], middlewares = [], site, ...parts } = given;
  // A new resolver replaces an inherited foreign key, and vice versa.
  if (member.inherited && (given.userResolver ?? given.foreignKey))
    member.userResolver = member.foreignKey = undefined;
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

export function definedParts<Parts extends object>(parts: Parts): Partial<Parts> {
  return Object.fromEntries(
    Object.entries(parts).filter(([, value]) => value !== undefined),
  ) as Partial<Parts>;
}
