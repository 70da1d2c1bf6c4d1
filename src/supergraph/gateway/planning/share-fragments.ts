import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type InlineFragmentNode,
  Kind,
  type OperationDefinitionNode,
  print,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { getOrAdd } from "../../../common/maps";
import { nameNode } from "../../../common/name-node";
import { selectionSetNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";

/** A selection set, wherever it occurs. */
interface DistinctSet {
  readonly id: number;
  readonly type: string;
  count: number;
  isShared?: boolean;
}

/** A subgraph may have other names for its root types. The planner sees an empty interface as a Boolean. */
const noFragmentsOn = ["Query", "Mutation", "Boolean"];

/**
 * Writes each selection set that occurs several times once, as a fragment. Otherwise a client's
 * fragments, once inlined, could take a query past a subgraph's limit on tokens.
 */
export function shareFragments(
  schema: SupergraphSchema,
  subgraph: string,
  operation: OperationDefinitionNode,
): DocumentNode {
  const byText = new Map<string, DistinctSet>();
  const entries = new Map<SelectionSetNode, DistinctSet>();
  const fragments: FragmentDefinitionNode[] = [];

  function typeBelow(node: FieldNode | InlineFragmentNode, parent: string): string {
    if (node.kind === Kind.INLINE_FRAGMENT) return node.typeCondition?.name.value ?? parent;
    const name = node.name.value;
    return name === "_entities" ? "_Entity" : schema.typeOfField(subgraph, parent, name);
  }

  function identify(set: SelectionSetNode, type: string): number {
    const parts = set.selections.map((node) => {
      if (!("selectionSet" in node) || !node.selectionSet) return print(node);
      const id = identify(node.selectionSet, typeBelow(node, type));
      return `${print({ ...node, selectionSet: selectionSetNode([]) })}{${id}}`;
    });
    const text = JSON.stringify([type, parts]);
    const kind = getOrAdd(byText, text, () => ({ id: byText.size, type, count: 0 }));
    entries.set(set, kind);
    kind.count++;
    return kind.id;
  }

  function share(set: SelectionSetNode): SelectionSetNode {
    const kind = entries.get(set)!;
    if (kind.count === 1 || noFragmentsOn.includes(kind.type)) return shareWithin(set);
    const name = nameNode(`F${kind.id}`);
    if (!kind.isShared) {
      kind.isShared = true;
      const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(kind.type) } as const;
      const selectionSet = shareWithin(set);
      fragments.push({ kind: Kind.FRAGMENT_DEFINITION, name, typeCondition, selectionSet });
    }
    return selectionSetNode([{ kind: Kind.FRAGMENT_SPREAD, name }]);
  }

  function shareWithin({ selections }: SelectionSetNode): SelectionSetNode {
    const rewrite = (node: SelectionNode): SelectionNode =>
      "selectionSet" in node && node.selectionSet
        ? { ...node, selectionSet: share(node.selectionSet) }
        : node;
    return selectionSetNode(selections.map(rewrite));
  }

  identify(operation.selectionSet, schema.full.getRootType(operation.operation)!.name);
  const selectionSet = shareWithin(operation.selectionSet);
  return { kind: Kind.DOCUMENT, definitions: [{ ...operation, selectionSet }, ...fragments] };
}
