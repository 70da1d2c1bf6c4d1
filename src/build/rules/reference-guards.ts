import { lineageOf } from "../../common/classes";
import type { ReferenceResolverDeclaration } from "../../model/declarations";
import type { Draft } from "../draft";
import type { Entity, Key } from "../keys";
import { readGuards } from "../type-graphql/read-guards";
import { staticMethodOf } from "../type-graphql/static-methods";
import type { Rule } from "./rule";

/** A reference resolver that takes the place of a guarded one does not take its guard. */
export const referenceGuards: Rule = (draft, problems) => {
  for (const entity of draft.entities.values()) {
    for (const key of entity.keys) {
      const resolver = key.resolvers[0]?.resolver;
      if (!resolver || resolver.roles) continue;
      const guarded = overriddenGuard(resolver) ?? replacedGuard(key, entity, draft);
      if (!guarded) continue;
      problems.warn(
        "GUARD_NOT_APPLIED",
        entity.type,
        `The @Authorized on ${guarded} does not apply to ${resolver.origin}, so anyone may fetch a ${entity.type.name} by its key. Put @Authorized on that reference resolver.`,
        resolver,
      );
    }
  }
};

function overriddenGuard({ handler }: ReferenceResolverDeclaration): string | undefined {
  if (handler.kind === "function") return undefined;
  const { method, kind } = handler;
  const owner = lineageOf(handler.class).find(
    (it) =>
      readGuards(it, method, kind === "static" ? staticMethodOf(it, method) : undefined).roles,
  );
  return owner && `${owner.name}.${method}`;
}

/** The guarded resolver of a base class or an interface that would otherwise serve the key. */
function replacedGuard(key: Key, entity: Entity, { entities }: Draft): string | undefined {
  const inherited = entity.bindings.filter(
    ({ resolver, named }) =>
      resolver.inherited && (named ? named.includes(key) : !isUsed(resolver, entity)),
  );
  const lent = entity.type.related
    .flatMap((it) => entities.get(it)?.keys ?? [])
    .flatMap((it) => (it.fingerprint === key.fingerprint ? it.resolvers : []));
  return [...inherited, ...lent].find(({ resolver }) => resolver.roles)?.resolver.origin;
}

function isUsed(resolver: ReferenceResolverDeclaration, { keys }: Entity): boolean {
  return keys.some((key) => key.resolvers.some((it) => it.resolver === resolver));
}
