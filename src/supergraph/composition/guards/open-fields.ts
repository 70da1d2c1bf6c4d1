import { getOrAdd } from "../../../common/maps";
import { AccessPaths, type Start, type AccessStep } from "../../../model/access-paths";
import { asDecorator, implies } from "../../../model/compare-guards";
import type { Guard } from "../../../model/guards";
import type { ConditionalFields } from "../../gateway/schema/field-set";
import type { GuardedField, GuardedSubgraph, GuardedType } from "./read-subgraphs";

/** Tells which fields a gateway can fetch from a subgraph for some caller whom a guard would refuse. */
export class OpenFields {
  private static readonly bySubgraph = new WeakMap<GuardedSubgraph, OpenFields>();
  private readonly paths: AccessPaths;
  /** For each field that a `@provides` selects, the fields that have one. */
  private readonly providers = new Map<GuardedField, GuardedField[]>();
  private readonly entered = new Map<string, boolean>();

  static of(subgraph: GuardedSubgraph): OpenFields {
    return getOrAdd(this.bySubgraph, subgraph, () => new OpenFields(subgraph));
  }

  private constructor(private readonly subgraph: GuardedSubgraph) {
    const stepsOf = (field: GuardedField): (AccessStep & { target: string })[] => {
      const provided = field.provides ? selectedFields(subgraph, field.target, field.provides) : [];
      for (const it of provided) getOrAdd(this.providers, it, () => []).push(field);
      return [field, ...provided]
        .filter((it) => it.isVisible && field.isVisible)
        .map((it) => ({
          place: it.coordinate,
          target: it.target,
          guards: [field, it].flatMap((each) => this.guardsOn(each)),
        }));
    };
    const types = [...subgraph.types].map(([name, { possibleTypes, fields, keys }]) => {
      const entrances = keys
        .filter((key) => key.resolvable)
        .map(({ guards }) => ({ place: name, guards }));
      const steps = [...fields.values()].filter((it) => it.isResolved).flatMap(stepsOf);
      return [name, { possibleTypes, fields: steps, keys: entrances }] as const;
    });
    this.paths = new AccessPaths(new Map(types));
  }

  /**
   * The field itself if it is open, or else the field whose `@provides` opens it. `roots` are the
   * root types that count as ways in.
   */
  openedBy(
    field: GuardedField,
    guard: Guard,
    roots: readonly Start[] = allRoots,
  ): GuardedField | undefined {
    const visitor = {
      label: asDecorator(guard),
      passes: (guards: readonly Guard[]) => !implies(guards, guard),
    };
    const admits = (it: GuardedField): boolean => it.isVisible && visitor.passes(this.guardsOn(it));
    const isEntered = ({ coordinate, kind }: GuardedType): boolean => {
      if (kind === "root") return roots.includes(coordinate as Start);
      return getOrAdd(this.entered, `${coordinate} ${roots.length} ${visitor.label}`, () =>
        ["keys" as const, ...roots].some((it) => this.paths.exists(it, coordinate, visitor)),
      );
    };
    const isOpen = (it: GuardedField): boolean =>
      it.isResolved &&
      admits(it) &&
      (it.parent.keys.some(
        // The scalars of a key tell the caller of `_entities` only what it sent.
        (key) =>
          key.resolvable &&
          visitor.passes(key.guards) &&
          !(key.fields.includes(it.name) && returnsLeaf(this.subgraph, it)),
      ) ||
        isEntered(it.parent));
    if (isOpen(field)) return field;
    return this.providers
      .get(field)
      ?.find(
        (it) =>
          isOpen(it) &&
          selectedFields(this.subgraph, it.target, it.provides!, admits).includes(field),
      );
  }

  private guardsOn({ guards, parent, target }: GuardedField): Guard[] {
    return [...guards, ...parent.guards, ...(this.subgraph.types.get(target)?.guards ?? [])];
  }
}

const allRoots: readonly Start[] = ["Query", "Subscription", "Mutation"];

/** The fields of object types that a field set selects, without going past one that `admits` refuses. */
export function selectedFields(
  subgraph: GuardedSubgraph,
  typeName: string,
  fieldSet: ConditionalFields,
  admits: (field: GuardedField) => boolean = () => true,
): GuardedField[] {
  const select = (types: readonly GuardedType[], set: ConditionalFields = []): GuardedField[] =>
    set.flatMap(({ name, conditions, children }) => {
      const fields = types
        .filter((type) => conditions.every((one) => possibleTypesIn(subgraph, one).includes(type)))
        .flatMap((type) => type.fields.get(name) ?? [])
        .filter(admits);
      const targets = new Set(fields.flatMap(({ target }) => possibleTypesIn(subgraph, target)));
      return [...fields, ...select([...targets], children)];
    });
  return select(possibleTypesIn(subgraph, typeName), fieldSet);
}

/** The types that a value of the named type can have. A built-in scalar has none. */
export function possibleTypesIn({ types }: GuardedSubgraph, name: string): GuardedType[] {
  return types.get(name)?.possibleTypes.map((possible) => types.get(possible)!) ?? [];
}

export function returnsLeaf({ types }: GuardedSubgraph, { target }: GuardedField): boolean {
  return (types.get(target)?.kind ?? "leaf") === "leaf";
}
