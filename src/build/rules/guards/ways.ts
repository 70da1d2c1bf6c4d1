// The ways by which a subgraph hands out a type, and what is checked along each.
import { rootTypeNames, type Member, type TypeDeclaration } from "../../../model/declarations";
import { guardsOf, type Guard } from "../../../model/guards";
import type { Draft } from "../../draft";

export interface Check {
  /** The field or reference resolver that makes it. */
  readonly place: string;
  readonly guard: Guard;
}

/** A chain of fields that starts at a field of `from`. */
export interface Way {
  readonly from: TypeDeclaration;
  readonly checks: readonly Check[];
  /** The chain has a guard after the last entity that it passes through. */
  readonly hasOwnGuard: boolean;
}

/** Gives the shortest way to a type from each field that has one, past guards that `passes` accepts. */
export type FindWays = (type: TypeDeclaration, passes: (guard: Guard) => boolean) => Way[];

export function wayFinder({ types, entities, possibleTypes }: Draft): FindWays {
  const returnedBy = new Map<TypeDeclaration, [parent: TypeDeclaration, field: Member][]>();
  for (const type of types.values()) returnedBy.set(type, []);
  for (const parent of types.values()) {
    for (const field of parent.kind === "object" ? parent.members.values() : []) {
      for (const type of field.target ? possibleTypes(field.target) : [])
        returnedBy.get(type)?.push([parent, field]);
    }
  }

  return (type, passes) => {
    const ways: Way[] = [];
    const reached = new Map([[type, { checks: [] as Check[], hasOwnGuard: false, isNear: true }]]);
    // The loop also visits the types that it adds.
    for (const [target, later] of reached) {
      for (const [from, field] of returnedBy.get(target) ?? []) {
        const guards = guardsOf(field);
        if (from === type || !guards.every(passes)) continue;
        const own = guards.map((guard) => ({ place: field.coordinate, guard }));
        const checks = own.length > 0 ? [...own, ...later.checks] : later.checks;
        const hasOwnGuard = later.hasOwnGuard || (later.isNear && own.length > 0);
        ways.push({ from, checks, hasOwnGuard });
        if (reached.has(from) || rootTypeNames.includes(from.name)) continue;
        reached.set(from, { checks, hasOwnGuard, isNear: later.isNear && !entities.has(from) });
      }
    }
    return ways;
  };
}
