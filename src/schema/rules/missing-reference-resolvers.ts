import { lineageOf, type Class } from "../../common/classes";
import { useOf, type Member, type TypeDeclaration } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import { rowPropertiesOf } from "../../model/relations";
import type { Draft } from "../draft";
import { allFields, type FieldSetSelection } from "../field-sets";
import { readUnlistedResolvers } from "../type-graphql/reader";
import type { Rule } from "./rule";

/** Without a reference resolver, an entity has only the values that its representation brings. */
export const missingReferenceResolvers: Rule = (draft, problems) => {
  for (const { type, keys, bindings, required } of draft.entities.values()) {
    // If the entity has a resolver for some key, `keyCoverage` reports the other keys.
    if (type.kind !== "object" || bindings.length > 0) continue;
    for (const key of keys) {
      if (!key.resolvable || key.resolvers.length > 0 || !key.isValid) continue;
      const sent = [key, ...required].flatMap((it) => it.selections);
      const missing = missingFields(type, sent, draft);
      const uncalled = missing.length === 0 && uncalledResolverOf(type, draft);
      if (missing.length === 0 && !uncalled) continue;
      const outcome = uncalled
        ? `${uncalled} is not called, and its getters and methods see only the key`
        : `nothing loads ${listOf(missing)}: null or an initial value is served as data`;
      const message = `${type.name} has no reference resolver, so when another subgraph refers to it by ${key.label}, ${outcome}. ${remedyFor(type, draft)}`;
      problems.warn("REFERENCE_RESOLVER_MISSING", type, message, key.use);
      break;
    }
  }
};

/**
 * A getter or method may read properties that are not fields. An unused reference resolver suggests
 * that it does.
 */
function uncalledResolverOf(type: TypeDeclaration, { config }: Draft): string | undefined {
  const { class: owner, members } = type;
  const readsRow = (member: Member): boolean =>
    (member.userResolver?.kind ?? "source") === "source" &&
    isComputed(member, owner) &&
    !useOf(member, "requires");
  if (!owner || ![...members.values()].some(readsRow)) return undefined;
  if (hasResolveReferenceMethod(owner)) return `${owner.name}.__resolveReference`;
  const unlisted = readUnlistedResolvers(
    config.resolvers ?? [],
    (target) => decorationsOf(target).referenceResolvers.length > 0,
  ).find(({ target }) => target === owner);
  return unlisted && `the one in ${unlisted.class.name}`;
}

function hasResolveReferenceMethod(target: Class): boolean {
  return "__resolveReference" in target || "__resolveReference" in (target.prototype as object);
}

/** Gives the stored fields of a type that an object made from `sent` alone would lack. */
export function missingFields(
  type: TypeDeclaration,
  sent: readonly FieldSetSelection[],
  draft: Draft,
): Member[] {
  const fields = allFields(sent).filter(({ parent }) => parent === type);
  const isSent = (property: string): boolean =>
    fields.some((it) => it.member?.property === property);
  return [...type.members.values()].flatMap((member) => {
    const { foreignKey, target } = member;
    if (isComputed(member, type.class) || draft.isExternal(type, member)) return [];
    if (foreignKey && rowPropertiesOf(foreignKey.properties).every(isSent)) return [];
    const selected = fields.filter((field) => field.member === member);
    if (selected.length === 0) return member;
    const children = selected.flatMap((field) => field.children);
    return target?.kind === "object" && !foreignKey ? missingFields(target, children, draft) : [];
  });
}

/** A class that a descriptor describes may have a getter or method for a field. */
function isComputed({ userResolver, property }: Member, owner: Class | undefined): boolean {
  if (userResolver) return true;
  return (owner ? lineageOf(owner) : []).some(({ prototype }) => {
    const found = Object.getOwnPropertyDescriptor(prototype, property);
    return found !== undefined && (found.get ? !found.set : typeof found.value === "function");
  });
}

export function listOf(members: readonly Member[]): string {
  const shown = members.slice(0, 5).map(({ coordinate }) => coordinate);
  return shown.join(", ") + (members.length > 5 ? ` and ${members.length - 5} more` : "");
}

function remedyFor(type: TypeDeclaration, { config }: Draft): string {
  const named = [type.class, ...(config.resolvers ?? [])].find(
    (it) => it && hasResolveReferenceMethod(it),
  );
  if (named)
    return `${named.name}.__resolveReference is not called automatically: put @ReferenceResolver() on a static method of the entity, or on a method of its @Resolver class.`;
  return `Add ${type.class ? "@ReferenceResolver()" : "resolveReference()"}, or list the class that has one in \`resolvers\`. If the gateway is never to fetch it here, give the key { resolvable: false }.`;
}
