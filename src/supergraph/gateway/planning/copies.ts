// Corrects a plan that overlooks what one subgraph's copy of a type or a field can do.
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { OperationTree } from "./operation-tree";
import type { Task, TaskField } from "./tasks";

/** Pins the tasks' fields to their subgraphs where that matters. True if that calls for a new plan. */
export function pinCopies(root: OperationTree, tasks: readonly Task[]): boolean {
  const { schema } = root;
  function pin(subgraph: string, path: readonly string[], field: TaskField): void {
    const { key, name, parent, children } = field;
    if (!children) return;
    if (schema.unevenCopiesOf(parent, name).length > 0 || schema.isAbstract(parent)) {
      for (const nodes of root.nodesOnPath(path)) nodes.at(-1)!.pin(key, parent, subgraph);
    }
    for (const child of children) pin(subgraph, [...path, key], child);
  }
  return root.isChangedBy(() => tasks.forEach((task) => pin(task.subgraph, task.path, task.field)));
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
      return { ...host, field: insert(schema, guest, host.field, host.path.length) };
    });
  }
  return kept;
}

/** Adds the guest's field below `field`, if that is the field at this depth of the guest's path. */
function insert(schema: SupergraphSchema, guest: Task, field: TaskField, depth: number): TaskField {
  const { key, name, parent, children } = field;
  if (!children || key !== guest.path[depth]) return field;
  if (depth < guest.path.length - 1)
    return { ...field, children: children.map((one) => insert(schema, guest, one, depth + 1)) };
  if (schema.typeOfField(guest.subgraph, parent, name) !== guest.field.parent) return field;
  return { ...field, children: [...children, { ...guest.field, conditions: [] }] };
}
