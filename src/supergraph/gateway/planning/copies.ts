// Corrects a plan that overlooks what one subgraph's copy of a type or a field can do.
import { type FieldNode, Kind, type SelectionSetNode } from "graphql";
import { type ConditionalFields, toFieldSet } from "../schema/field-set";
import { selectionSetNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { OperationTree } from "./operation-tree";
import { fetchKeyOf } from "./fetch-keys";
import type { Task } from "./tasks";

/** Pins a task's fields to its subgraph where that matters. True if the plan must be made again. */
export function pinCopies(schema: SupergraphSchema, root: OperationTree, task: Task): boolean {
  const { subgraph } = task;
  let hasPinned = false;
  function pinAll(fields: ConditionalFields, path: readonly string[], outer: string): void {
    for (const { key, node, conditions, children } of fields) {
      if (!children) continue;
      const [parent, name] = [conditions.at(-1) ?? outer, node.name.value];
      if (schema.unevenCopiesOf(parent, name).length > 0 || schema.isAbstract(parent)) {
        for (const nodes of root.nodesOnPath(path))
          if (nodes.at(-1)!.pin(fetchKeyOf(key), parent, subgraph)) hasPinned = true;
      }
      pinAll(children, [...path, fetchKeyOf(key)], schema.typeOfField(subgraph, parent, name));
    }
  }
  pinAll([task.field], task.path, task.parent);
  return hasPinned;
}

/**
 * For a type condition on an `@interfaceObject`, the planner leaves the subgraph to learn the type
 * and comes back, even if it has no resolvable key. Such a field is fetched with its object instead.
 */
export function withoutKeylessReturns(schema: SupergraphSchema, tasks: readonly Task[]): Task[] {
  const isKeyless = ({ entity, subgraph, field }: Task): boolean =>
    entity !== undefined && schema.keysOf(subgraph, field.conditions[0]!).length === 0;
  let kept = tasks.filter((task) => !isKeyless(task));
  // An outer field comes first, since it may be the one that returns an inner one's object.
  for (const guest of tasks.filter(isKeyless).sort((a, b) => a.path.length - b.path.length)) {
    kept = kept.map((host) => {
      const isAbove = host.path.every((key, depth) => key === guest.path[depth]);
      if (host.subgraph !== guest.subgraph || !isAbove) return host;
      const node = insert(schema, guest, host.field.node, host.parent, host.path.length);
      return { ...host, field: toFieldSet(selectionSetNode([node]), host.field.conditions)[0]! };
    });
  }
  return kept;
}

/** Adds the guest's field below `node`, if that is the field at this depth of the guest's path. */
function insert(
  schema: SupergraphSchema,
  guest: Task,
  node: FieldNode,
  parent: string,
  depth: number,
): FieldNode {
  if (!node.selectionSet || fetchKeyOf((node.alias ?? node.name).value) !== guest.path[depth])
    return node;
  const within = ({ selections }: SelectionSetNode, type: string): SelectionSetNode => {
    if (depth === guest.path.length - 1)
      return selectionSetNode([
        ...selections,
        ...(type === guest.parent ? [guest.field.node] : []),
      ]);
    return selectionSetNode(
      selections.map((child) => {
        if (child.kind === Kind.FIELD) return insert(schema, guest, child, type, depth + 1);
        if (child.kind === Kind.FRAGMENT_SPREAD) return child;
        const inner = child.typeCondition?.name.value ?? type;
        return { ...child, selectionSet: within(child.selectionSet, inner) };
      }),
    );
  };
  const type = schema.typeOfField(guest.subgraph, parent, node.name.value);
  return { ...node, selectionSet: within(node.selectionSet, type) };
}
