import {
  type ASTNode,
  type FieldNode,
  type InlineFragmentNode,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { nameNode } from "../../../common/name-node";

export function selectionSetNode(selections: readonly SelectionNode[]): SelectionSetNode {
  return { kind: Kind.SELECTION_SET, selections };
}

export function fieldNode(key: string, name: string, selectionSet?: SelectionSetNode): FieldNode {
  const alias = key === name ? undefined : nameNode(key);
  return { kind: Kind.FIELD, alias, name: nameNode(name), selectionSet };
}

export function fragmentNode(
  type: string | undefined,
  selections: readonly SelectionNode[],
): InlineFragmentNode {
  return {
    kind: Kind.INLINE_FRAGMENT,
    typeCondition: type === undefined ? undefined : { kind: Kind.NAMED_TYPE, name: nameNode(type) },
    selectionSet: selectionSetNode(selections),
  };
}

/** A copy to keep. A node's location holds on to every token of its document. */
export function copyWithoutLocations<Node extends Partial<ASTNode>>(node: Node): Node {
  const text = JSON.stringify(node, (key, value: unknown) => (key === "loc" ? undefined : value));
  return JSON.parse(text) as Node;
}

export const typenameNode = fieldNode("__typename", "__typename");
