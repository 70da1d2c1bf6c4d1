import { lineageOf, type Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import { memberByProperty, useOf, type Member, type DeclaredGuard } from "../../model/declarations";
import { guardsOf } from "../../model/guards";
import type { BuildConfig } from "../resolve-options";
import {
  readUnlistedResolvers,
  resolvesFields,
  readDeclaredGuards,
  type UnlistedResolver,
} from "../type-graphql/reader";
import type { Rule } from "./rule";

/**
 * type-graphql uses every field resolver that has been loaded, and its `@Authorized`. Here a class
 * that is not listed may belong to another subgraph, so it changes nothing, and the field gets a warning.
 */
export const unlistedResolvers: Rule = ({ config, types }, problems) => {
  const unlisted = new Map<unknown, UnlistedResolver[]>();
  const isRelevant = (target: Class): boolean => lineageOf(target).some(resolvesFields);
  for (const resolver of readUnlistedResolvers(config.resolvers ?? [], isRelevant))
    getOrAdd(unlisted, resolver.target, () => []).push(resolver);
  if (unlisted.size === 0) return;

  for (const type of types.values()) {
    if (type.kind !== "object") continue;
    const ancestry = [type, ...type.related].flatMap((it) => (it.class ? lineageOf(it.class) : []));
    const methods = [...new Set(ancestry)]
      .flatMap((it) => unlisted.get(it) ?? [])
      .flatMap((it) => it.fields.map((field) => ({ ...field, owner: it.class })));

    // One warning is enough for a field, since both have the same remedy.
    const unguarded = new Set<Member | undefined>();
    const served = [...type.members.values()].filter(isServedFromRow);
    for (const { name, property, owner } of methods) {
      for (const field of served.filter((it) => it.name === name || it.property === property)) {
        const lost = lostGuardOf(field, owner, property, config);
        if (!lost) continue;
        unguarded.add(field);
        const message = `The guard on ${lost.origin} does not apply to ${field.coordinate}, because ${owner.name} is not in \`resolvers\`. List that class, or put the guard on the field itself.`;
        problems.warn("GUARD_NOT_APPLIED", field, message);
      }
    }
    for (const { name, property, owner } of methods) {
      const field = type.members.get(name) ?? memberByProperty(type, property);
      const isResolvedOtherwise =
        field && (!isServedFromRow(field) || field.foreignKey || useOf(type, "external"));
      if (isResolvedOtherwise || unguarded.has(field)) continue;
      const subject = field ?? { coordinate: `${type.name}.${name}`, site: type.site };
      const outcome = field ? "is served straight from the row" : "is not in the schema";
      const message = `${owner.name} is loaded, but is not in \`resolvers\`, so ${owner.name}.${property} is never called and ${subject.coordinate} ${outcome}. List the class. If it belongs to another subgraph, accept this warning.`;
      problems.warn("RESOLVER_NOT_LISTED", subject, message);
    }
  }
};

function isServedFromRow(field: Member): boolean {
  return (field.userResolver?.kind ?? "source") === "source" && !useOf(field, "external");
}

/** A guard of the method or its class, of a kind that the field does not have. */
function lostGuardOf(
  field: Member,
  owner: Class,
  method: string,
  { sdlNames }: BuildConfig,
): DeclaredGuard | undefined {
  const lacks = (kind: unknown): boolean => guardsOf(field).every((it) => it.kind !== kind);
  const isLost = (guard: DeclaredGuard): boolean =>
    (guard.roles && lacks("authorized")) ||
    sdlNames.accessOn(guard).some((it) => lacks(sdlNames.nameOf(it)));
  const guards = lineageOf(owner).flatMap(readDeclaredGuards);
  return guards.filter((it) => it.onClass || it.property === method).find(isLost);
}
