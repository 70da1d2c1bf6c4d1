import { lineageOf, type Class } from "../../common/classes";
import type { Member, TypeDeclaration } from "../../model/declarations";
import type { Draft } from "../draft";
import { allFields, isSound, type Selection } from "../field-sets";
import type { Entity } from "../keys";
import { prepareIsExternal } from "./externals";
import type { Rule } from "./rule";

/** Without a reference resolver, an entity has only the values that its representation brings. */
export const missingReferenceResolvers: Rule = (draft, problems) => {
  const unfilled = prepareUnfilled(draft);
  for (const entity of draft.entities.values()) {
    const { type, keys, bindings } = entity;
    // Where it has a resolver, a key that has none is a problem of its own.
    if (type.kind !== "object" || bindings.length > 0) continue;
    const required = entity.required.flatMap(({ selections }) => selections);
    for (const { fieldSet, resolvable, resolvers } of keys) {
      if (!resolvable || resolvers.length > 0 || !isSound(fieldSet)) continue;
      const missing = unfilled(type, [...fieldSet.selections, ...required]);
      if (missing.length === 0) continue;
      const message = `${type.name} has no reference resolver, so when another subgraph refers to it by ${fieldSet.label}, nothing loads ${listOf(missing)}: null or an initial value is served as data. ${remedyFor(entity, draft)}`;
      problems.warn("REFERENCE_RESOLVER_MISSING", type, message, fieldSet.use);
      break;
    }
  }
};

/** Gives the stored fields of a type that an object made from `sent` alone would lack. */
export function prepareUnfilled(
  draft: Draft,
): (type: TypeDeclaration, sent: readonly Selection[]) => Member[] {
  const isExternal = prepareIsExternal(draft);
  const unfilled = (type: TypeDeclaration, sent: readonly Selection[]): Member[] => {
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
      return member.target?.kind === "object" ? unfilled(member.target, children) : [];
    });
  };
  return unfilled;
}

/** A class that a descriptor describes may have a getter or method for a field. */
function isComputed({ handler, property }: Member, owner: Class | undefined): boolean {
  if (handler) return true;
  return (owner ? lineageOf(owner) : []).some(({ prototype }) => {
    const found = Object.getOwnPropertyDescriptor(prototype, property);
    return found !== undefined && (found.get ? !found.set : typeof found.value === "function");
  });
}

export function listOf(members: readonly Member[]): string {
  const shown = members.slice(0, 5).map(({ coordinate }) => coordinate);
  return shown.join(", ") + (members.length > 5 ? ` and ${members.length - 5} more` : "");
}

function remedyFor({ type }: Entity, { config }: Draft): string {
  const named = [type.class, ...(config.resolvers ?? [])].find(
    (it) => it && ("__resolveReference" in it || "__resolveReference" in (it.prototype as object)),
  );
  if (named)
    return `${named.name}.__resolveReference is not called for its name: put @ReferenceResolver() on a static method of the entity, or on a method of its @Resolver class.`;
  return `Add ${type.class ? "@ReferenceResolver()" : "resolveReference()"}, or list the class that has one in \`resolvers\`. If the gateway is never to fetch it here, give the key { resolvable: false }.`;
}
