import { typenameField } from "../schema/field-set";
import type { ContextArgument, SupergraphSchema } from "../schema/supergraph-schema";
import type { OperationTree } from "./operation-tree";
import type { ContextAncestor } from "./steps";
import { fetchKeyOf } from "./fetch-keys";
import type { Task } from "./tasks";

/**
 * Adds the values that a task's `@requires` and `@fromContext` need to the tree. Returns true if
 * any is new, in which case the operation must be planned again.
 */
export function addRequiredValues(
  schema: SupergraphSchema,
  root: OperationTree,
  task: Task,
): boolean {
  const { requires, contexts, parent, field } = task;
  if (requires.length + contexts.length === 0) return false;
  const added: boolean[] = [];
  for (const nodes of root.nodesOnPath(task.path)) {
    const node = nodes.at(-1)!;
    // An @interfaceObject's field may be selected on only some implementations.
    const selectingTypes = schema.isAbstract(parent)
      ? node.typesSelecting(fetchKeyOf(field.key))
      : [];
    for (const type of selectingTypes.length > 0 ? selectingTypes : [parent]) {
      added.push(
        node.add(
          requires.map((one) => ({ ...one, conditions: [parent, ...one.conditions] })),
          type,
        ),
      );
    }
    for (const context of contexts) {
      for (const { levelsUp, types } of ancestorsIn(schema, nodes, context)) {
        const ancestor = nodes.at(-1 - levelsUp)!;
        if (types) added.push(ancestor.add([typenameField]));
        for (const type of types ?? schema.possibleTypes(ancestor.type)) {
          added.push(ancestor.add(context.selection, type));
        }
      }
    }
  }
  return added.includes(true);
}

/** Where a task's context value may come from, the nearest place first. */
export function ancestorsOf(
  schema: SupergraphSchema,
  root: OperationTree,
  { path }: Task,
  context: ContextArgument,
): ContextAncestor[] {
  return root
    .nodesOnPath(path)
    .flatMap((nodes) => ancestorsIn(schema, nodes, context))
    .sort((a, b) => a.levelsUp - b.levelsUp);
}

function ancestorsIn(
  schema: SupergraphSchema,
  nodes: readonly OperationTree[],
  { providers }: ContextArgument,
): ContextAncestor[] {
  const ancestors: ContextAncestor[] = [];
  for (let levelsUp = 1; levelsUp < nodes.length; levelsUp++) {
    const { type } = nodes.at(-1 - levelsUp)!;
    const possible = schema.possibleTypes(type);
    const types = possible.filter((one) => providers.some((other) => schema.meets(one, other)));
    if (types.length === 0) continue;
    ancestors.push({ levelsUp, types: schema.isAbstract(type) ? types : undefined });
    if (types.length === possible.length) break;
  }
  return ancestors;
}
