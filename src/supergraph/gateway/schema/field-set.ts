import { Kind, type SelectionSetNode } from "graphql";

/** A field of a selection set, with the type conditions of the inline fragments around it. */
export interface ConditionalField {
  readonly name: string;
  /** Its response key. */
  readonly key: string;
  /** Outermost first. */
  readonly conditions: readonly string[];
  readonly children: ConditionalFields | undefined;
}

export type ConditionalFields = readonly ConditionalField[];

export const typenameField: ConditionalField = {
  name: "__typename",
  key: "__typename",
  conditions: [],
  children: undefined,
};

export function toFieldSet(
  { selections }: SelectionSetNode,
  conditions: readonly string[] = [],
): ConditionalFields {
  return selections.flatMap((node) => {
    if (node.kind === Kind.FRAGMENT_SPREAD) throw new Error("A field set has a named fragment.");
    if (node.kind === Kind.INLINE_FRAGMENT) {
      const condition = node.typeCondition?.name.value;
      return toFieldSet(node.selectionSet, condition ? [...conditions, condition] : conditions);
    }
    const children = node.selectionSet && toFieldSet(node.selectionSet);
    return { name: node.name.value, key: (node.alias ?? node.name).value, conditions, children };
  });
}

/** Whether the sets ask for one field with different arguments, which no one object can hold. */
export function isInConflict(first: ConditionalFields, second: ConditionalFields): boolean {
  return first.some((a) =>
    second.some(
      (b) =>
        a.name === b.name && (a.key !== b.key || isInConflict(a.children ?? [], b.children ?? [])),
    ),
  );
}
