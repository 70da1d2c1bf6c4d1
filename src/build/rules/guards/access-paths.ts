// The paths by which a subgraph returns a type, and the guards along each.
import { rootTypeNames, type Member, type TypeDeclaration } from "../../../model/declarations";
import { guardsOf, type Guard } from "../../../model/guards";
import type { Draft } from "../../draft";

export interface Check {
  /** The field or reference resolver that has the guard. */
  readonly place: string;
  readonly guard: Guard;
}

/** A chain of fields that starts at a field of `from`. */
export interface AccessPath {
  readonly from: TypeDeclaration;
  readonly checks: readonly Check[];
  /** The chain has a guard after the last entity that it passes through. */
  readonly hasOwnGuard: boolean;
}

/**
 * Finds the shortest path to a type from each field that reaches it, using only guards that
 * `passes` accepts.
 */
export type FindPaths = (type: TypeDeclaration, passes: (guard: Guard) => boolean) => AccessPath[];

export function pathFinder({ types, entities, possibleTypes }: Draft): FindPaths {
  const returnedBy = new Map<TypeDeclaration, [parent: TypeDeclaration, field: Member][]>();
  for (const type of types.values()) returnedBy.set(type, []);
  for (const parent of types.values()) {
    for (const field of parent.kind === "object" ? parent.members.values() : []) {
      for (const type of field.target ? possibleTypes(field.target) : [])
        returnedBy.get(type)?.push([parent, field]);
    }
  }

  return (type, passes) => {
    const paths: AccessPath[] = [];
    const reached = new Map([[type, { checks: [] as Check[], hasOwnGuard: false, isNear: true }]]);
    // The loop also visits the types that it adds.
    for (const [target, later] of reached) {
      for (const [from, field] of returnedBy.get(target) ?? []) {
        const guards = guardsOf(field);
        if (from === type || !guards.every(passes)) continue;
        const own = guards.map((guard) => ({ place: field.coordinate, guard }));
        const checks = own.length > 0 ? [...own, ...later.checks] : later.checks;
        const hasOwnGuard = later.hasOwnGuard || (later.isNear && own.length > 0);
        paths.push({ from, checks, hasOwnGuard });
        if (reached.has(from) || rootTypeNames.includes(from.name)) continue;
        reached.set(from, { checks, hasOwnGuard, isNear: later.isNear && !entities.has(from) });
      }
    }
    return paths;
  };
}
