import {
  type DirectiveNode,
  doTypesOverlap,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  type GraphQLCompositeType,
  type GraphQLSchema,
  isAbstractType,
  isUnionType,
  Kind,
  print,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  typeFromAST,
  TypeMetaFieldDef,
} from "graphql";
import type { Definition } from "./check-documents";

/** A node, with the `@skip` and `@include` that can leave it out of an object that is there. */
interface Conditional<Node> {
  readonly node: Node;
  readonly conditions: readonly DirectiveNode[];
}

/**
 * The same selections in their plainest form, for making types only: each field once, under the
 * object type that has it, with a condition if it may be missing. Given nested fragments, GraphQL
 * Code Generator drops some fields, and calls others present that a condition leaves out.
 */
export function flatten(
  definition: Definition,
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  schema: GraphQLSchema,
): Definition {
  function collect(
    sets: readonly Conditional<SelectionSetNode>[],
    applies: (typeCondition: GraphQLCompositeType) => boolean,
  ): Conditional<FieldNode>[] {
    return sets.flatMap((set) =>
      set.node.selections.flatMap((node) => {
        const conditions = [...set.conditions, ...(node.directives ?? []).filter(isCondition)];
        if (node.kind === Kind.FIELD) return { node, conditions };
        const { typeCondition, selectionSet } =
          node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value)! : node;
        const type = typeCondition && (typeFromAST(schema, typeCondition) as GraphQLCompositeType);
        return !type || applies(type) ? collect([{ node: selectionSet, conditions }], applies) : [];
      }),
    );
  }

  function flattenSets(
    parent: GraphQLCompositeType,
    sets: readonly Conditional<SelectionSetNode>[],
  ): SelectionSetNode {
    // An interface is split into its types only where that matters, as it multiplies the work.
    let narrowed = isUnionType(parent);
    collect(sets, (type) => !(narrowed ||= type !== parent));
    if (!isAbstractType(parent) || !narrowed) return setOf(fieldsOf(parent, sets));
    return setOf(
      schema.getPossibleTypes(parent).map((type) => ({
        kind: Kind.INLINE_FRAGMENT,
        typeCondition: { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value: type.name } },
        directives: [],
        selectionSet: setOf(fieldsOf(type, sets)),
      })),
    );
  }

  function fieldsOf(
    parent: GraphQLCompositeType,
    sets: readonly Conditional<SelectionSetNode>[],
  ): FieldNode[] {
    const byKey = new Map<string, Conditional<FieldNode>[]>();
    const applies = (type: GraphQLCompositeType) =>
      type === parent || doTypesOverlap(schema, type, parent);
    for (const field of collect(sets, applies)) {
      const key = (field.node.alias ?? field.node.name).value;
      byKey.set(key, [...(byKey.get(key) ?? []), field]);
    }
    return [...byKey.values()].map((duplicates) => {
      const { node, conditions } =
        duplicates.find((duplicate) => duplicate.conditions.length === 0) ?? duplicates[0]!;
      const directives = conditions.slice(0, 1);
      if (!node.selectionSet) return { ...node, directives };
      // A duplicate with other conditions can return the object without the fields that this one
      // selects.
      const alike =
        new Set(duplicates.map((duplicate) => duplicate.conditions.map(print).join())).size === 1;
      const below = duplicates.map((duplicate) => ({
        node: duplicate.node.selectionSet!,
        conditions: alike ? [] : duplicate.conditions,
      }));
      return { ...node, directives, selectionSet: flattenSets(typeOf(parent, node), below) };
    });
  }

  const root =
    definition.kind === Kind.FRAGMENT_DEFINITION
      ? (typeFromAST(schema, definition.typeCondition) as GraphQLCompositeType)
      : schema.getRootType(definition.operation)!;
  const selectionSet = flattenSets(root, [{ node: definition.selectionSet, conditions: [] }]);
  return { ...definition, selectionSet };
}

function typeOf(parent: GraphQLCompositeType, { name }: FieldNode): GraphQLCompositeType {
  const own = isUnionType(parent) ? [] : Object.values(parent.getFields());
  const fields = [...own, SchemaMetaFieldDef, TypeMetaFieldDef];
  return getNamedType(
    fields.find((field) => field.name === name.value)!.type,
  ) as GraphQLCompositeType;
}

function isCondition({ name }: DirectiveNode): boolean {
  return name.value === "skip" || name.value === "include";
}

function setOf(selections: readonly SelectionNode[]): SelectionSetNode {
  return { kind: Kind.SELECTION_SET, selections };
}
