import { Kind, type SelectionSetNode } from "graphql";
import { asDecorator, implies } from "../../../model/compare-guards";
import type { Guard } from "../../../model/guards";
import type { GuardedField, GuardedSubgraph, GuardedType } from "./read-subgraphs";

/** Each open field, and the field whose `@provides` opens it if nothing else does. */
export type OpenFields = ReadonlyMap<GuardedField, GuardedField | undefined>;

const searched = new WeakMap<GuardedSubgraph, Map<string, OpenFields>>();

/**
 * The fields that a gateway can fetch from a subgraph for some caller whom `guard` would refuse.
 * With `onlyRoot`, the other root types do not count as ways in.
 */
export function findOpenFields(
  subgraph: GuardedSubgraph,
  guard: Guard,
  onlyRoot?: string,
): OpenFields {
  const byGuard = searched.get(subgraph) ?? new Map<string, OpenFields>();
  const id = `${onlyRoot} ${asDecorator(guard)}`;
  if (!byGuard.has(id)) searched.set(subgraph, byGuard.set(id, search(subgraph, guard, onlyRoot)));
  return byGuard.get(id)!;
}

function search(subgraph: GuardedSubgraph, guard: Guard, onlyRoot?: string): OpenFields {
  const { types } = subgraph;
  const open = new Map<GuardedField, GuardedField | undefined>();
  const entered = new Set<GuardedType>();
  const isOpen = ({ isVisible, guards, parent, target }: GuardedField): boolean =>
    isVisible &&
    !implies([...guards, ...parent.guards, ...(types.get(target)?.guards ?? [])], guard);
  const resolve = (field: GuardedField): void => {
    if (field.isResolved && isOpen(field)) open.set(field, undefined);
  };

  for (const type of types.values()) {
    if (type.kind === "root" && (!onlyRoot || type.coordinate === onlyRoot))
      type.fields.forEach(resolve);
    for (const key of type.keys) {
      if (!key.resolvable || implies(key.guards, guard)) continue;
      // The scalars of a key tell the caller of `_entities` only what it sent.
      for (const field of type.fields.values())
        if (!key.fields.includes(field.name) || !returnsLeaf(subgraph, field)) resolve(field);
    }
  }
  // The loop also visits the fields that it adds.
  for (const field of open.keys()) {
    for (const type of possibleTypesIn(subgraph, field.target)) {
      if (!entered.has(type)) type.fields.forEach(resolve);
      entered.add(type);
    }
    if (!field.provides) continue;
    for (const provided of selectedFields(subgraph, field.target, field.provides, isOpen))
      if (!open.has(provided)) open.set(provided, field);
  }
  return open;
}

/** The fields of object types that a field set selects, without going past one that `admits` refuses. */
export function selectedFields(
  subgraph: GuardedSubgraph,
  typeName: string,
  selectionSet: SelectionSetNode,
  admits: (field: GuardedField) => boolean = () => true,
): GuardedField[] {
  const select = (types: readonly GuardedType[], set?: SelectionSetNode): GuardedField[] =>
    (set?.selections ?? []).flatMap((selection) => {
      if (selection.kind === Kind.FRAGMENT_SPREAD) return [];
      if (selection.kind === Kind.INLINE_FRAGMENT) {
        const condition = selection.typeCondition?.name.value;
        const matching = condition ? possibleTypesIn(subgraph, condition) : types;
        return select(
          types.filter((type) => matching.includes(type)),
          selection.selectionSet,
        );
      }
      const fields = types
        .flatMap((type) => type.fields.get(selection.name.value) ?? [])
        .filter(admits);
      const targets = new Set(fields.flatMap(({ target }) => possibleTypesIn(subgraph, target)));
      return [...fields, ...select([...targets], selection.selectionSet)];
    });
  return select(possibleTypesIn(subgraph, typeName), selectionSet);
}

/** The types that a value of the named type can have. A built-in scalar has none. */
export function possibleTypesIn({ types }: GuardedSubgraph, name: string): GuardedType[] {
  return types.get(name)?.possibleTypes.map((possible) => types.get(possible)!) ?? [];
}

export function returnsLeaf({ types }: GuardedSubgraph, { target }: GuardedField): boolean {
  return (types.get(target)?.kind ?? "leaf") === "leaf";
}
