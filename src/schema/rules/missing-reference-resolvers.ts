import { lineageOf, type Class } from "../../common/classes";
import { useOf, type Member, type TypeDeclaration } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import type { Draft } from "../draft";
import { allFields, isValidFieldSet, type FieldSetSelection } from "../field-sets";
import type { ResolvedEntity } from "../keys";
import { readUnlistedResolvers } from "../type-graphql/reader";
import { prepareIsExternal } from "./externals";
import type { Rule } from "./rule";

/** Without a reference resolver, an entity has only the values that its representation brings. */
export const missingReferenceResolvers: Rule = (draft, problems) => {
  const missingFields = prepareMissingFields(draft);
  for (const entity of draft.entities.values()) {
    const { type, keys, bindings } = entity;
    // If the entity has a resolver for some key, `keyCoverage` reports the other keys.
    if (type.kind !== "object" || bindings.length > 0) continue;
    const required = entity.required.flatMap(({ selections }) => selections);
    for (const { fieldSet, resolvable, resolvers } of keys) {
      if (!resolvable || resolvers.length > 0 || !isValidFieldSet(fieldSet)) continue;
      const missing = missingFields(type, [...fieldSet.selections, ...required]);
      const uncalled = missing.length === 0 && uncalledResolverOf(type, draft);
      if (missing.length === 0 && !uncalled) continue;
      const outcome = uncalled
        ? `${uncalled} is not called, and its getters and methods see only the key`
        : `nothing loads ${listOf(missing)}: null or an initial value is served as data`;
      const message = `${type.name} has no reference resolver, so when another subgraph refers to it by ${fieldSet.label}, ${outcome}. ${remedyFor(entity, draft)}`;
      problems.warn("REFERENCE_RESOLVER_MISSING", type, message, fieldSet.use);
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
export function prepareMissingFields(
  draft: Draft,
): (type: TypeDeclaration, sent: readonly FieldSetSelection[]) => Member[] {
  const isExternal = prepareIsExternal(draft);
  const missingFields = (type: TypeDeclaration, sent: readonly FieldSetSelection[]): Member[] => {
    const fields = allFields(sent).filter(({ parent }) => parent === type);
    return [...type.members.values()].flatMap((member) => {
      if (isComputed(member, type.class) || isExternal(type, member)) return [];
      const selected = fields.filter((field) => field.member === member);
      const sources = member.foreignKey?.properties;
      const isSent = (property: string): boolean =>
        fields.some((it) => it.member?.property === property);
      if (sources && Object.values(typeof sources === "string" ? [sources] : sources).every(isSent))
        return [];
      if (selected.length === 0) return member;
      if (sources) return [];
      const children = selected.flatMap((field) => field.children);
      return member.target?.kind === "object" ? missingFields(member.target, children) : [];
    });
  };
  return missingFields;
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

function remedyFor({ type }: ResolvedEntity, { config }: Draft): string {
  const named = [type.class, ...(config.resolvers ?? [])].find(
    (it) => it && hasResolveReferenceMethod(it),
  );
  if (named)
    return `${named.name}.__resolveReference is not called automatically: put @ReferenceResolver() on a static method of the entity, or on a method of its @Resolver class.`;
  return `Add ${type.class ? "@ReferenceResolver()" : "resolveReference()"}, or list the class that has one in \`resolvers\`. If the gateway is never to fetch it here, give the key { resolvable: false }.`;
}
