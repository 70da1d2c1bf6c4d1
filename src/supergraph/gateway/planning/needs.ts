import { toFieldSet } from "../schema/field-set";
import { selectionSetNode, typenameNode } from "../schema/nodes";
import type { ContextArgument, SupergraphSchema } from "../schema/supergraph-schema";
import type { OperationTree } from "./operation-tree";
import type { ContextAncestor } from "./steps";
import { fetchKeyOf } from "./subgraph-query";
import type { Task } from "./tasks";

const typename = toFieldSet(selectionSetNode([typenameNode]));

/** Asks for the values that a task needs. True if the planner has not been asked for them all. */
export function addNeeds(schema: SupergraphSchema, root: OperationTree, task: Task): boolean {
  const { requires, contexts, parent, field } = task;
  if (requires.length + contexts.length === 0) return false;
  const grown: boolean[] = [];
  for (const places of root.placesOn(task.path)) {
    const place = places.at(-1)!;
    // An @interfaceObject's field may be wanted of only some implementations.
    const wanting = schema.isAbstract(parent) ? place.typesSelecting(fetchKeyOf(field.key)) : [];
    for (const type of wanting.length > 0 ? wanting : [parent]) {
      grown.push(
        place.add(
          requires.map((one) => ({ ...one, conditions: [parent, ...one.conditions] })),
          type,
        ),
      );
    }
    for (const context of contexts) {
      for (const { levelsUp, types } of ancestorsIn(schema, places, context)) {
        const ancestor = places.at(-1 - levelsUp)!;
        if (types) grown.push(ancestor.add(typename));
        for (const type of types ?? schema.possibleTypes(ancestor.type)) {
          grown.push(ancestor.add(context.selection, type));
        }
      }
    }
  }
  return grown.includes(true);
}

/** Where a task's context value may come from, the nearest place first. */
export function ancestorsOf(
  schema: SupergraphSchema,
  root: OperationTree,
  { path }: Task,
  context: ContextArgument,
): ContextAncestor[] {
  return root
    .placesOn(path)
    .flatMap((places) => ancestorsIn(schema, places, context))
    .sort((a, b) => a.levelsUp - b.levelsUp);
}

function ancestorsIn(
  schema: SupergraphSchema,
  places: readonly OperationTree[],
  { providers }: ContextArgument,
): ContextAncestor[] {
  const ancestors: ContextAncestor[] = [];
  for (let levelsUp = 1; levelsUp < places.length; levelsUp++) {
    const { type } = places.at(-1 - levelsUp)!;
    const possible = schema.possibleTypes(type);
    const types = possible.filter((one) => providers.some((other) => schema.meets(one, other)));
    if (types.length === 0) continue;
    ancestors.push({ levelsUp, types: schema.isAbstract(type) ? types : undefined });
    if (types.length === possible.length) break;
  }
  return ancestors;
}
