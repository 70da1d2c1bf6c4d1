import {
  rootTypeNames,
  useOf,
  type Member,
  type TypeDeclaration,
} from "../../../model/declarations";
import { guardsOf, keyGuardsOf } from "../../../model/guards";
import type { Draft } from "../../draft";
import type { Entity, Key } from "../../keys";
import type { Rule } from "../rule";

/** A root field that returns an entity, and whether a caller has to pass a guard on the way. */
interface Route {
  readonly root: TypeDeclaration;
  readonly field: Member;
  readonly isGuarded: boolean;
}

export const unguardedEntities: Rule = (draft, problems) => {
  if (!draft.spots.some(({ element }) => guardsOf(element).length > 0)) return;
  for (const [type, routes] of routesToEntities(draft)) {
    if (!routes.every(({ isGuarded }) => isGuarded)) continue;
    // A guard on a mutation is about the change, if an open field shows the same type to anyone.
    const onlyMutations = routes.every(({ root }) => root.name === "Mutation");
    if (onlyMutations && isReturnedByOpenField(draft, type)) continue;
    const key = openKeyOf(draft.entities.get(type)!);
    if (!key) continue;

    const roots = [...new Set(routes.map(({ field }) => field.coordinate))].join(", ");
    const resolver = key.resolvers[0]?.resolver;
    const places = resolver ? `its reference resolver ${resolver.origin}` : "its fields";
    const message = `Every root field that returns ${type.name} is guarded (${roots}), but _entities gives it to any caller, so anyone can read it through a subgraph that refers to it by ${key.fieldSet.label}. Add @Authorized to ${places}, or an access directive such as @Authenticated() to ${type.name}.`;
    problems.warn("ENTITY_UNGUARDED", type, message, resolver);
  }
};

/** A root field also returns the entities inside its value types, such as a connection's nodes. */
function routesToEntities(draft: Draft): Map<TypeDeclaration, Route[]> {
  const routes = new Map<TypeDeclaration, Route[]>();
  for (const root of rootTypeNames.flatMap((name) => draft.types.get(name) ?? [])) {
    for (const field of root.members.values()) {
      const open = typesReached(draft, field, isOpen);
      for (const type of typesReached(draft, field, () => true)) {
        if (!draft.entities.has(type)) continue;
        if (!routes.has(type)) routes.set(type, []);
        routes.get(type)!.push({ root, field, isGuarded: !open.has(type) });
      }
    }
  }
  return routes;
}

function typesReached(
  draft: Draft,
  start: Member,
  follows: (field: Member) => boolean,
): Set<TypeDeclaration> {
  const reached = new Set(follows(start) ? returnedBy(draft, start) : []);
  // The loop also visits the types that it adds.
  for (const type of reached) {
    if (draft.entities.has(type) || rootTypeNames.includes(type.name)) continue;
    for (const field of [...type.members.values()].filter(follows))
      for (const next of returnedBy(draft, field)) reached.add(next);
  }
  return reached;
}

function isReturnedByOpenField(draft: Draft, type: TypeDeclaration): boolean {
  return [...draft.entities.keys()].some(
    (other) =>
      other !== type &&
      [...other.members.values()].some((field) => typesReached(draft, field, isOpen).has(type)),
  );
}

/** A key by which anyone can read more than the key itself. */
function openKeyOf({ type, keys }: Entity): Key | undefined {
  return keys.find(({ resolvable, fieldSet, resolvers }) => {
    const guards = keyGuardsOf(type).find(({ key }) => key === fieldSet.text)?.guards ?? [];
    if (!resolvable || guards.length > 0 || useOf(type, "external")) return false;
    return [...type.members.values()].some(
      (field) =>
        isOpen(field) &&
        (resolvers.length > 0 || field.handler !== undefined) &&
        !useOf(field, "external") &&
        !fieldSet.selections.some(({ member }) => member === field),
    );
  });
}

function returnedBy({ possibleTypes }: Draft, { target }: Member): readonly TypeDeclaration[] {
  return target ? possibleTypes(target) : [];
}

function isOpen(field: Member): boolean {
  return guardsOf(field).length === 0;
}
