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

export const unguardedEntities: Rule = (draft, problems) => {
  const fieldsOf = (type?: TypeDeclaration): Member[] => [...(type?.members.values() ?? [])];
  const rootFields = rootTypeNames.flatMap((name) => fieldsOf(draft.types.get(name)));
  const open = typesReturned(draft, rootFields, isOpen);
  const guarded = [...typesReturned(draft, rootFields)].filter((type) => !open.has(type));
  let returns: (readonly [Member, Set<TypeDeclaration>])[] | undefined;

  for (const entity of guarded.flatMap((type) => draft.entities.get(type) ?? [])) {
    const { type } = entity;
    const key = openKeyOf(entity);
    if (!key) continue;
    returns ??= rootFields.map((field) => [field, typesReturned(draft, [field])] as const);
    const roots = returns.filter(([, types]) => types.has(type)).map(([it]) => it.coordinate);
    // A guard on a mutation is about the change, if an open field shows the same type to anyone.
    if (roots.every((coordinate) => coordinate.startsWith("Mutation."))) {
      const others = [...draft.entities.keys()].filter((other) => other !== type);
      if (typesReturned(draft, others.flatMap(fieldsOf), isOpen).has(type)) continue;
    }

    const resolver = key.resolvers[0]?.resolver;
    const places = resolver ? `its reference resolver ${resolver.origin}` : "its fields";
    const message = `Every root field that returns ${type.name} is guarded (${roots.join(", ")}), but _entities gives it to any caller, so anyone can read it through a subgraph that refers to it by ${key.fieldSet.label}. Add @Authorized to ${places}, or an access directive such as @Authenticated() to ${type.name}.`;
    problems.warn("ENTITY_UNGUARDED", type, message, resolver);
  }
};

/** A field also returns the entities inside its value types, such as a connection's nodes. */
function typesReturned(
  { entities, possibleTypes }: Draft,
  fields: readonly Member[],
  follows: (field: Member) => boolean = () => true,
): Set<TypeDeclaration> {
  const returned = new Set<TypeDeclaration>();
  const follow = (field: Member): void => {
    if (!field.target || !follows(field)) return;
    for (const type of possibleTypes(field.target)) returned.add(type);
  };
  fields.forEach(follow);
  // The loop also visits the types that it adds.
  for (const type of returned)
    if (!entities.has(type) && !rootTypeNames.includes(type.name)) type.members.forEach(follow);
  return returned;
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

function isOpen(field: Member): boolean {
  return guardsOf(field).length === 0;
}
