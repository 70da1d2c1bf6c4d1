import { typenameField } from "../schema/field-set";
import type { ContextArgument } from "../schema/supergraph-schema";
import type { OperationTree } from "./operation-tree";
import type { ContextAncestor } from "./steps";
import type { Task } from "./tasks";

/**
 * Adds the values that the tasks' `@requires` and `@fromContext` need to the tree. Returns true if
 * any is new, in which case the operation must be planned again.
 */
export function addRequiredValues(root: OperationTree, tasks: readonly Task[]): boolean {
  return root.isChangedBy(() => tasks.forEach((task) => addValuesOf(root, task)));
}

function addValuesOf(root: OperationTree, { requires, contexts, path, field }: Task): void {
  if (requires.length + contexts.length === 0) return;
  const [{ schema }, { parent }] = [root, field];
  const required = requires.map((one) => ({ ...one, conditions: [parent, ...one.conditions] }));
  for (const nodes of root.nodesOnPath(path)) {
    const node = nodes.at(-1)!;
    // An @interfaceObject's field may be selected on only some implementations.
    const selecting = schema.isAbstract(parent) ? node.typesSelecting(field.key) : [];
    for (const type of selecting.length > 0 ? selecting : [parent]) node.add(required, type);
    for (const context of contexts) {
      for (const { levelsUp, types } of ancestorsIn(nodes, context)) {
        const ancestor = nodes.at(-1 - levelsUp)!;
        if (types) ancestor.add([typenameField]);
        for (const type of types ?? schema.possibleTypes(ancestor.type)) {
          ancestor.add(context.selection, type);
        }
      }
    }
  }
}

/** Where a task's context value may come from, the nearest place first. */
export function ancestorsOf(
  root: OperationTree,
  { path }: Task,
  context: ContextArgument,
): ContextAncestor[] {
  return root
    .nodesOnPath(path)
    .flatMap((nodes) => ancestorsIn(nodes, context))
    .sort((a, b) => a.levelsUp - b.levelsUp);
}

function ancestorsIn(nodes: OperationTree[], { providers }: ContextArgument): ContextAncestor[] {
  const ancestors: ContextAncestor[] = [];
  for (let levelsUp = 1; levelsUp < nodes.length; levelsUp++) {
    const { schema, type } = nodes.at(-1 - levelsUp)!;
    const possible = schema.possibleTypes(type);
    const types = possible.filter((one) => providers.some((other) => schema.meets(one, other)));
    if (types.length === 0) continue;
    ancestors.push({ levelsUp, types: schema.isAbstract(type) ? types : undefined });
    if (types.length === possible.length) break;
  }
  return ancestors;
}
