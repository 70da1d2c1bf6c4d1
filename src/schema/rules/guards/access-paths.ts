// The paths by which a subgraph returns a type, and the guards along each. A search of the whole
// schema for each entity would make a large build quadratic, so every search ends as early as it can.
import { LRUCache } from "lru-cache";
import { asDecorator, implies } from "../../../model/compare-guards";
import { rootTypeNames, type Member, type TypeDeclaration } from "../../../model/declarations";
import { guardsOf, keyGuardsOf, type Guard } from "../../../model/guards";
import type { Draft } from "../../draft";
import type { Entity, Key } from "../../keys";

export interface Check {
  /** The field or reference resolver that has the guard. */
  readonly place: string;
  readonly guard: Guard;
}

/** A root type, or the keys of other entities. */
export type Start = "Query" | "Subscription" | "Mutation" | "keys";

/** The guards that a caller passes. Undefined for a caller who passes all. */
type Held = readonly Guard[] | undefined;

/** A chain of fields that starts at a field of `from`. */
interface AccessPath {
  readonly from: TypeDeclaration;
  readonly checks: readonly Check[];
  /** The chain has a guard after the last entity that it passes through. */
  readonly hasOwnGuard: boolean;
}

/** How many paths count as near. */
const nearby = 100;

export class AccessPaths {
  private readonly returnedBy = new Map<TypeDeclaration, [TypeDeclaration, Member][]>();
  /** For an object type: itself, and the interfaces and unions that it can be returned as. */
  private readonly returnedAs = new Map<TypeDeclaration, TypeDeclaration[]>();
  private readonly reachable = new LRUCache<string, Set<TypeDeclaration>>({ max: 64 });

  constructor(private readonly draft: Draft) {
    for (const type of draft.types.values()) {
      this.returnedBy.set(type, []);
      this.returnedAs.set(type, []);
    }
    for (const type of draft.types.values()) {
      for (const possible of draft.possibleTypes(type)) this.returnedAs.get(possible)?.push(type);
      for (const field of type.kind === "object" ? type.members.values() : [])
        if (field.target) this.returnedBy.get(field.target)?.push([type, field]);
    }
  }

  /** Whether the caller can get from `start` to the type. */
  exists(start: Start, type: TypeDeclaration, held?: Held): boolean {
    let count = 0;
    for (const { from } of this.pathsTo(type, held)) {
      if (
        this.entrances(start, from).some((checks) =>
          checks.every(({ guard }) => passes(held, guard)),
        )
      )
        return true;
      if (start !== "keys" && ++count > nearby) return this.reachableFrom(start, held).has(type);
    }
    return false;
  }

  /** The checks on each of the nearest paths from `start` to the type. */
  nearest(start: Start, type: TypeDeclaration): Check[][] {
    const found: Check[][] = [];
    let count = 0;
    for (const { from, checks } of this.pathsTo(type)) {
      for (const first of this.entrances(start, from)) found.push([...first, ...checks]);
      if (found.length > 0 && ++count > nearby) break;
    }
    return found;
  }

  /** Whether some path to the type has a guard after the last entity that it passes through. */
  hasOwnGuard(type: TypeDeclaration): boolean {
    for (const { from, hasOwnGuard } of this.pathsTo(type, undefined, true)) {
      const isStart = rootTypeNames.includes(from.name) || this.entrances("keys", from).length > 0;
      if (hasOwnGuard && isStart) return true;
    }
    return false;
  }

  /** The checks on each way to begin at `from`. There is none if it is no such start. */
  private entrances(start: Start, from: TypeDeclaration): Check[][] {
    if (start !== "keys") return from.name === start ? [[]] : [];
    const entity = this.draft.entities.get(from);
    return entity ? resolvableKeys(entity).map((key) => checksOf(entity, key)) : [];
  }

  /** The shortest path from each field that leads to the type, nearest first. */
  private *pathsTo(type: TypeDeclaration, held?: Held, onlyOwn = false): Iterable<AccessPath> {
    const reached = new Map([[type, { checks: [] as Check[], hasOwnGuard: false, isNear: true }]]);
    const followed = new Set<TypeDeclaration>();
    // The loop also visits the types that it adds.
    for (const [target, later] of reached) {
      if (onlyOwn && !later.isNear && !later.hasOwnGuard) continue;
      for (const declared of this.returnedAs.get(target)!) {
        if (followed.has(declared)) continue;
        followed.add(declared);
        for (const [from, field] of this.returnedBy.get(declared)!) {
          const guards = guardsOf(field);
          if (from === type || !guards.every((guard) => passes(held, guard))) continue;
          const own = guards.map((guard) => ({ place: field.coordinate, guard }));
          const checks = own.length > 0 ? [...own, ...later.checks] : later.checks;
          const hasOwnGuard = later.hasOwnGuard || (later.isNear && own.length > 0);
          yield { from, checks, hasOwnGuard };
          if (reached.has(from) || rootTypeNames.includes(from.name)) continue;
          const isNear = later.isNear && !this.draft.entities.has(from);
          reached.set(from, { checks, hasOwnGuard, isNear });
        }
      }
    }
  }

  /** One search from the root serves every type that is asked about with the same guards. */
  private reachableFrom(rootName: string, held: Held): Set<TypeDeclaration> {
    const label = `${rootName} ${held && labelOf(held)}`;
    if (this.reachable.has(label)) return this.reachable.get(label)!;
    const root = this.draft.types.get(rootName);
    const reached = new Set(root && [root]);
    for (const type of reached) {
      if (type.kind !== "object") {
        for (const possible of this.draft.possibleTypes(type)) reached.add(possible);
      } else if (type === root || !rootTypeNames.includes(type.name)) {
        for (const field of type.members.values()) {
          if (field.target && guardsOf(field).every((guard) => passes(held, guard)))
            reached.add(field.target);
        }
      }
    }
    this.reachable.set(label, reached);
    return reached;
  }
}

function passes(held: Held, guard: Guard): boolean {
  return !held || implies(held, guard);
}

export function labelOf(guards: readonly Guard[]): string {
  return guards.map(asDecorator).join();
}

export function resolvableKeys({ keys }: Entity): Key[] {
  return keys.filter(({ resolvable }) => resolvable);
}

export function checksOf({ type }: Entity, { fieldSet, resolvers }: Key): Check[] {
  const place = resolvers[0]?.resolver.origin ?? type.name;
  const guards = keyGuardsOf(type).find(({ key }) => key === fieldSet.text)?.guards ?? [];
  return guards.map((guard) => ({ place, guard }));
}
