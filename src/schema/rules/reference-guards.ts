import { lineageOf } from "../../common/classes";
import type { ReferenceResolverDeclaration } from "../../model/declarations";
import type { ResolverChain } from "../../model/user-resolvers";
import type { Draft } from "../draft";
import { sameKeyOf, type ResolvedEntity, type ResolvedKey } from "../keys";
import { readMethodGuards } from "../type-graphql/reader";
import type { Rule } from "./rule";

/** A reference resolver that replaces a guarded one does not inherit its guard. */
export const referenceGuards: Rule = (draft, problems) => {
  for (const entity of draft.entities.values()) {
    for (const key of entity.keys) {
      const resolver = key.resolvers[0]?.resolver;
      if (!resolver) continue;
      const { name } = entity.type;
      for (const other of [...overridden(resolver), ...replaced(key, entity, draft)]) {
        const message =
          other.roles && !resolver.roles
            ? `The @Authorized on ${other.origin} does not apply to ${resolver.origin}, so anyone may fetch a ${name} by its key. Put @Authorized on that reference resolver.`
            : other.middlewares.some((it) => !resolver.middlewares.includes(it)) &&
              `The middleware on ${other.origin} does not run for ${resolver.origin}, which fetches a ${name} in its place. If it is a guard, put it on that reference resolver.`;
        if (!message) continue;
        problems.warn("GUARD_NOT_APPLIED", entity.type, message, resolver);
        break;
      }
    }
  }
};

/** A replaced resolver, with its roles and its method's own middleware. */
type ReplacedResolver = ResolverChain & { readonly origin: string };

function overridden({ userResolver }: ReferenceResolverDeclaration): ReplacedResolver[] {
  if (userResolver.kind === "function") return [];
  const { method, kind } = userResolver;
  return lineageOf(userResolver.class).map((owner) => ({
    origin: `${owner.name}.${method}`,
    ...readMethodGuards(owner, method, kind === "static"),
  }));
}

/** The resolvers of a base class or an interface that would otherwise serve the key. */
function replaced(key: ResolvedKey, entity: ResolvedEntity, draft: Draft): ReplacedResolver[] {
  const inherited = entity.bindings.filter(
    ({ resolver, named }) =>
      resolver.inherited && (named ? named.includes(key) : !isUsed(resolver, entity)),
  );
  const fromInterfaces = entity.type.related.flatMap(
    (it) => sameKeyOf(draft.entities.get(it), key)?.resolvers ?? [],
  );
  return [...inherited, ...fromInterfaces].map(({ resolver }) => {
    const { origin, roles, middlewares } = resolver;
    const declared = overridden(resolver).find((it) => it.origin === origin);
    return { origin, roles, middlewares: declared?.middlewares ?? middlewares };
  });
}

function isUsed(resolver: ReferenceResolverDeclaration, { keys }: ResolvedEntity): boolean {
  return keys.some((key) => key.resolvers.some((it) => it.resolver === resolver));
}
