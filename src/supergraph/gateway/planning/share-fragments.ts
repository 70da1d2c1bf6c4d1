import {
  type DocumentNode,
  type FragmentDefinitionNode,
  Kind,
  type OperationDefinitionNode,
  print,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { nameNode } from "../../../common/name-node";
import { selectionSetNode } from "../schema/nodes";

/**
 * Writes each selection set that occurs several times once, as a fragment. Otherwise a client's
 * fragments, once inlined, could take a query past a subgraph's limit on tokens.
 */
export function shareFragments(
  operation: OperationDefinitionNode,
  parentTypes: WeakMap<SelectionSetNode, string>,
): DocumentNode {
  const distinctSets = new Map<string, { id: number; count: number; isShared?: boolean }>();
  const entries = new Map<SelectionSetNode, NonNullable<ReturnType<typeof distinctSets.get>>>();
  const fragments: FragmentDefinitionNode[] = [];

  function identify(set: SelectionSetNode): number {
    const parts = set.selections.map((node) =>
      "selectionSet" in node && node.selectionSet
        ? `${print({ ...node, selectionSet: selectionSetNode([]) })}{${identify(node.selectionSet)}}`
        : print(node),
    );
    const text = JSON.stringify([parentTypes.get(set), parts]);
    const kind = distinctSets.get(text) ?? { id: distinctSets.size, count: 0 };
    distinctSets.set(text, kind);
    entries.set(set, kind);
    kind.count++;
    return kind.id;
  }

  function share(set: SelectionSetNode): SelectionSetNode {
    const [kind, type] = [entries.get(set)!, parentTypes.get(set)];
    if (kind.count === 1 || type === undefined) return shareWithin(set);
    const name = nameNode(`F${kind.id}`);
    if (!kind.isShared) {
      kind.isShared = true;
      const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(type) } as const;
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

  identify(operation.selectionSet);
  const selectionSet = shareWithin(operation.selectionSet);
  return { kind: Kind.DOCUMENT, definitions: [{ ...operation, selectionSet }, ...fragments] };
}
