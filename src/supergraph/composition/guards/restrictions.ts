import { getOrAdd } from "../../../common/maps";
import { commonGuards, implies } from "../../../model/compare-guards";
import type { Guard } from "../../../model/guards";
import { OpenFields } from "./open-fields";
import type { GuardedElement, GuardedSubgraph, GuardedType } from "./read-subgraphs";

/** A guard that one subgraph checks by itself, so that the others must check it too. */
export interface Restriction {
  readonly guard: Guard;
  readonly subgraph: GuardedSubgraph;
  readonly element: GuardedElement;
}

/** By coordinate in the supergraph. What is left to the gateway holds for every subgraph already. */
export function findRestrictions(
  subgraphs: readonly GuardedSubgraph[],
): Map<string, Restriction[]> {
  const restrictions = new Map<string, Restriction[]>();
  for (const subgraph of subgraphs) {
    for (const type of subgraph.types.values()) {
      const add = (element: GuardedElement, suffix: string, guards: readonly Guard[]): void => {
        const added = guards.map((guard) => ({ guard, subgraph, element }));
        for (const name of type.supergraphTypes)
          getOrAdd(restrictions, name + suffix, () => []).push(...added);
      };
      const ofType = wholeTypeGuards(type).filter(({ enforced }) => enforced);
      add(type, "", ofType);
      const isBeyondType = (guard: Guard): boolean => guard.enforced && !implies(ofType, guard);
      const byReference = referenceGuards(subgraph, type);
      for (const field of type.fields.values()) {
        const guards = [
          ...field.guards,
          ...(type.kind === "root" ? type.guards : []),
          ...(field.isResolved && !isKeyField(type, field.name) ? byReference : []),
        ];
        add(field, `.${field.name}`, guards.filter(isBeyondType));
      }
      if (byReference.length === 0) continue;
      for (const name of addedFields(type, subgraphs))
        add(type, `.${name}`, byReference.filter(isBeyondType));
    }
  }
  return restrictions;
}

export function isKeyField({ keys }: GuardedType, name: string): boolean {
  return keys.some(({ fields }) => fields.includes(name));
}

/** The names of the fields that only other subgraphs resolve. */
function addedFields(type: GuardedType, subgraphs: readonly GuardedSubgraph[]): Set<string> {
  const names = subgraphs
    .flatMap(({ types }) => [...types.values()])
    .filter(({ supergraphTypes }) =>
      supergraphTypes.some((name) => type.supergraphTypes.includes(name)),
    )
    .flatMap(({ fields }) => [...fields.keys()]);
  return new Set(
    names.filter((name) => !type.fields.get(name)?.isResolved && !isKeyField(type, name)),
  );
}

function wholeTypeGuards({ kind, guards, fields, keys }: GuardedType): readonly Guard[] {
  // Each subgraph has root fields of its own, and a guard on a root type is about those.
  if (kind === "root") return [];
  if (keys.length === 0 || fields.size < 2) return guards;
  // This is how @Authorized on a class arrives.
  return [...guards, ...commonGuards([...fields.values()].map((field) => field.guards))];
}

/**
 * The guards of an entity's reference resolvers, if every query for it checks them too. An open
 * mutation, such as `signUp`, gives callers their own row, and does not make the type public.
 */
function referenceGuards(subgraph: GuardedSubgraph, type: GuardedType): Guard[] {
  const ofKeys = commonGuards(type.keys.filter((key) => key.resolvable).map((key) => key.guards));
  return ofKeys.filter((guard) => {
    if (implies(type.guards, guard)) return false;
    const open = OpenFields.of(subgraph);
    return ![...type.fields.values()].some((field) => open.openedBy(field, guard, ["Query"]));
  });
}
