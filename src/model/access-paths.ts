// The paths by which a subgraph returns a type, and the guards along each. The build and the composer
// both ask here who can reach what. A search of the whole schema for each type would make a large
// build quadratic, so every search ends as early as it can.
import { LRUCache } from "lru-cache";
import { rootTypeNames } from "./declarations";
import type { Guard } from "./guards";

/** A field or a key, with all that is checked there. */
export interface AccessStep {
  /** The field's coordinate, or the reference resolver. */
  readonly place: string;
  readonly guards: readonly Guard[];
}

/** A subgraph's types by name. */
export type GuardGraph = ReadonlyMap<
  string,
  {
    /** The object types that its values can have. */
    readonly possibleTypes: readonly string[];
    readonly fields: readonly (AccessStep & { readonly target: string })[];
    /** The resolvable keys of an entity. */
    readonly keys?: readonly AccessStep[];
  }
>;

/** A kind of caller. Two with one label pass the same guards. */
export interface Visitor {
  readonly label: string;
  passes(guards: readonly Guard[]): boolean;
}

const anyone: Visitor = { label: "", passes: () => true };

/** A root type, or the keys of entities: with "other keys", not those of the type that is sought. */
export type Start = "Query" | "Subscription" | "Mutation" | "keys" | "other keys";

/** A chain of fields that starts at a field of `from`. Only its guarded steps are kept. */
interface AccessPath {
  readonly from: string;
  readonly steps: readonly AccessStep[];
  /** The chain has a guard after the last entity that it passes through. */
  readonly hasOwnGuard: boolean;
}

/** How many paths count as near. */
const nearby = 100;

export class AccessPaths {
  private readonly returnedBy = new Map<string, [from: string, field: AccessStep][]>();
  /** For an object type: itself, and the interfaces and unions that it can be returned as. */
  private readonly returnedAs = new Map<string, string[]>();
  private readonly reachable = new LRUCache<string, Set<string>>({ max: 64 });

  constructor(private readonly graph: GuardGraph) {
    for (const name of graph.keys()) {
      this.returnedBy.set(name, []);
      this.returnedAs.set(name, []);
    }
    for (const [name, { possibleTypes, fields }] of graph) {
      for (const possible of possibleTypes) this.returnedAs.get(possible)?.push(name);
      for (const field of fields) this.returnedBy.get(field.target)?.push([name, field]);
    }
  }

  /** Whether the visitor can get from `start` to a field that returns the type. */
  exists(start: Start, type: string, visitor = anyone): boolean {
    let count = 0;
    for (const { from } of this.pathsTo(type, visitor)) {
      if (this.entrances(start, from, type).some(({ guards }) => visitor.passes(guards)))
        return true;
      if (rootTypeNames.includes(start) && ++count > nearby)
        return this.reachableFrom(start, visitor).has(type);
    }
    return false;
  }

  /** The guarded steps of each of the nearest paths from `start` to the type. */
  nearest(start: Start, type: string): AccessStep[][] {
    const found: AccessStep[][] = [];
    let count = 0;
    for (const { from, steps } of this.pathsTo(type, anyone)) {
      for (const first of this.entrances(start, from, type)) found.push([first, ...steps]);
      if (found.length > 0 && ++count > nearby) break;
    }
    return found;
  }

  /** Whether some path to the type has a guard after the last entity that it passes through. */
  hasOwnGuard(type: string): boolean {
    for (const { from, hasOwnGuard } of this.pathsTo(type, anyone, true)) {
      const isStart =
        rootTypeNames.includes(from) || this.entrances("other keys", from, type).length > 0;
      if (hasOwnGuard && isStart) return true;
    }
    return false;
  }

  /** Each way to begin at `from`. There is none if it is no such start. */
  private entrances(start: Start, from: string, sought: string): readonly AccessStep[] {
    if (rootTypeNames.includes(start)) return from === start ? [{ place: from, guards: [] }] : [];
    return start === "other keys" && from === sought ? [] : (this.graph.get(from)!.keys ?? []);
  }

  /** The shortest path from each field that leads to the type, nearest first. */
  private *pathsTo(type: string, visitor: Visitor, onlyOwn = false): Iterable<AccessPath> {
    const reached = new Map([
      [type, { steps: [] as AccessStep[], hasOwnGuard: false, isNear: true }],
    ]);
    const followed = new Set<string>();
    // The loop also visits the types that it adds.
    for (const [target, later] of reached) {
      if (onlyOwn && !later.isNear && !later.hasOwnGuard) continue;
      for (const declared of this.returnedAs.get(target)!) {
        if (followed.has(declared)) continue;
        followed.add(declared);
        for (const [from, field] of this.returnedBy.get(declared)!) {
          if (!visitor.passes(field.guards)) continue;
          const isGuarded = field.guards.length > 0;
          const steps = isGuarded ? [field, ...later.steps] : later.steps;
          const hasOwnGuard = later.hasOwnGuard || (later.isNear && isGuarded);
          yield { from, steps, hasOwnGuard };
          if (reached.has(from) || rootTypeNames.includes(from)) continue;
          reached.set(from, {
            steps,
            hasOwnGuard,
            isNear: later.isNear && !this.graph.get(from)!.keys,
          });
        }
      }
    }
  }

  /** One search from the root serves every type that is asked about for the same visitor. */
  private reachableFrom(root: string, visitor: Visitor): Set<string> {
    const label = `${root} ${visitor === anyone || visitor.label}`;
    if (this.reachable.has(label)) return this.reachable.get(label)!;
    const reached = new Set([root]);
    for (const name of reached) {
      const type = this.graph.get(name);
      if (!type || (name !== root && rootTypeNames.includes(name))) continue;
      for (const possible of type.possibleTypes) reached.add(possible);
      for (const { target, guards } of type.fields) if (visitor.passes(guards)) reached.add(target);
    }
    this.reachable.set(label, reached);
    return reached;
  }
}
