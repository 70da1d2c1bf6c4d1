import type { Node } from "@swc/core";

/** One of SWC's nodes, with the members that are read without regard to its type. */
export interface AnyNode extends Node {
  readonly callee?: AnyNode;
  readonly expression?: AnyNode;
  readonly argument?: AnyNode;
  readonly left?: AnyNode;
  readonly object?: AnyNode;
  readonly property?: AnyNode;
  readonly value?: unknown;
  readonly ctxt?: number;
  readonly await?: unknown;
  readonly isAwait?: boolean;
}

export function nodesIn(root: object, enters: (node: object) => boolean = () => true): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const child of Object.values(node) as unknown[]) {
      if (typeof child === "object" && child !== null && enters(child)) nodes.push(child);
    }
  }
  return nodes as AnyNode[];
}

/** Leaves out the functions in it, which have their own `this` and `await`. */
export function ownNodesIn(root: object): AnyNode[] {
  return nodesIn(root, (node) => !("params" in node));
}
