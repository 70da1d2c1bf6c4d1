import { OpenFields, possibleTypesIn, returnsLeaf, selectedFields } from "./open-fields";
import type { GuardedElement, GuardedField, GuardedSubgraph } from "./read-subgraphs";
import type { Restriction } from "./restrictions";

/** A type or field that a subgraph serves with fewer checks than others make. */
export interface GuardGap {
  readonly subgraph: GuardedSubgraph;
  readonly element: GuardedElement;
  /** `input` is a field that is computed from what the others guard. */
  readonly kind: "type" | "field" | "input";
  readonly missing: Set<Restriction>;
  /**
   * The fields that expose it, each with the field whose `@provides` makes that possible, if any.
   */
  readonly fields: Map<GuardedField, GuardedField | undefined>;
}

export function findGuardGaps(
  subgraph: GuardedSubgraph,
  restrictions: ReadonlyMap<string, readonly Restriction[]>,
): GuardGap[] {
  const gaps = new Map<string, GuardGap>();
  const check = (
    field: GuardedField,
    kind: GuardGap["kind"],
    element: GuardedElement,
    coordinates: readonly string[],
  ): void => {
    for (const restriction of coordinates.flatMap((it) => restrictions.get(it) ?? [])) {
      if (restriction.subgraph === subgraph) continue;
      const opener = OpenFields.of(subgraph).openedBy(field, restriction.guard);
      if (!opener) continue;
      const id = `${kind} ${element.coordinate}`;
      const gap = gaps.get(id) ?? {
        subgraph,
        element,
        kind,
        missing: new Set(),
        fields: new Map(),
      };
      gap.missing.add(restriction);
      gap.fields.set(field, opener === field ? undefined : opener);
      gaps.set(id, gap);
    }
  };

  for (const type of subgraph.types.values()) {
    for (const field of type.fields.values()) {
      check(field, "type", type, type.supergraphTypes);
      check(field, "field", field, coordinatesOf(field));
      const target = subgraph.types.get(field.target);
      if (target && returnsLeaf(subgraph, field))
        check(field, "type", target, target.supergraphTypes);
      const inputs = field.inputs
        .flatMap(({ on, selection }) => selectedFields(subgraph, on, selection))
        .flatMap((input) => [
          ...coordinatesOf(input),
          ...(input.parent === type ? [] : input.parent.supergraphTypes),
          ...possibleTypesIn(subgraph, input.target).flatMap(
            ({ supergraphTypes }) => supergraphTypes,
          ),
        ]);
      check(field, "input", field, inputs);
    }
  }
  return [...gaps.values()];
}

function coordinatesOf({ parent, name }: GuardedField): string[] {
  return parent.supergraphTypes.map((type) => `${type}.${name}`);
}
