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
  /** For an object type: itself, and the interfaces and unions that it can be returned as. */
  const returnedAs = new Map<TypeDeclaration, TypeDeclaration[]>();
  for (const type of types.values()) {
    returnedBy.set(type, []);
    returnedAs.set(type, []);
  }
  for (const type of types.values()) {
    for (const possible of possibleTypes(type)) returnedAs.get(possible)?.push(type);
    for (const field of type.kind === "object" ? type.members.values() : [])
      if (field.target) returnedBy.get(field.target)?.push([type, field]);
  }

  return (type, passes) => {
    const paths: AccessPath[] = [];
    const reached = new Map([[type, { checks: [] as Check[], hasOwnGuard: false, isNear: true }]]);
    const followed = new Set<TypeDeclaration>();
    // The loop also visits the types that it adds.
    for (const [target, later] of reached) {
      const declared = returnedAs.get(target)!.filter((it) => !followed.has(it));
      for (const it of declared) followed.add(it);
      for (const [from, field] of declared.flatMap((it) => returnedBy.get(it)!)) {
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

/** The types that a query can reach, using only guards that `passes` accepts. */
export function queryableTypes(
  { types, possibleTypes }: Draft,
  passes: (guard: Guard) => boolean,
): Set<TypeDeclaration> {
  const query = types.get("Query");
  const reached = new Set(query && [query]);
  // The loop also visits the types that it adds.
  for (const type of reached) {
    if (type.kind !== "object") {
      for (const possible of possibleTypes(type)) reached.add(possible);
    } else if (type === query || !rootTypeNames.includes(type.name)) {
      for (const field of type.members.values())
        if (field.target && guardsOf(field).every(passes)) reached.add(field.target);
    }
  }
  return reached;
}
