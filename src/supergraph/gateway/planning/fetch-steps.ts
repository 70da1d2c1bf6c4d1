import { getOrAdd } from "../../../common/maps";
import { isInConflict } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { toOutline, withAnswerKeys } from "./answer-keys";
import type { OperationTree } from "./operation-tree";
import { PlannedStep, toInputs } from "./planned-step";
import { ancestorsOf } from "./required-values";
import type { ScheduledTask } from "./schedule";
import {
  restoreField,
  type StepContext,
  unusedVariableName,
  type WrittenField,
} from "./subgraph-query";

type Batch = [ScheduledTask, ...ScheduledTask[]];

/** Batches tasks into as few requests as possible. The tasks must be sorted by stage. */
export function toFetchSteps(
  context: StepContext,
  root: OperationTree,
  tasks: readonly ScheduledTask[],
): PlannedStep[] {
  const batchesByPath = new Map<string, Batch[]>();
  for (const task of tasks) {
    const id = JSON.stringify([task.stage, task.subgraph, task.path]);
    const batches = getOrAdd(batchesByPath, id, () => []);
    const batch = batches.find((all) => all.every((one) => canShare(context.schema, task, one)));
    if (batch) batch.push(task);
    else batches.push([task]);
  }

  // Steps that differ only in their path are merged, so each representation is sent once.
  const steps = new Map<string, PlannedStep>();
  const stepOf = new Map<ScheduledTask, PlannedStep>();
  for (const batch of [...batchesByPath.values()].flat()) {
    const created = toStep(context, root, batch);
    const inputs = created.fields.map(({ targetTypes, contexts }) => [targetTypes, contexts]);
    const id = JSON.stringify([created.stage, created.subgraph, created.query.text, inputs]);
    const step = getOrAdd(steps, id, () => created);
    step.paths = [...step.paths, batch[0].path];
    const needed = batch.flatMap(({ after }) => after.map((task) => stepOf.get(task)!));
    step.after = [...new Set([...step.after, ...needed])];
    for (const task of batch) stepOf.set(task, step);
  }
  return [...steps.values()];
}

function canShare(schema: SupergraphSchema, a: ScheduledTask, b: ScheduledTask): boolean {
  if (!a.entity || !b.entity) return !a.entity && !b.entity;
  // An entity that is asked for by its interface would also get the fields asked of its type.
  const types = [a.field.conditions[0]!, b.field.conditions[0]!];
  const isInterface = (type: string): boolean =>
    schema.isAbstract(type) && !schema.isInterfaceObject(a.subgraph, type);
  if (types[0] !== types[1] && types.some(isInterface)) return false;
  // Each would have its own variables for its context values.
  const hasContexts = a.contexts.length + b.contexts.length > 0;
  if (hasContexts && a.field.key === b.field.key && schema.overlaps(a.field.parent, b.field.parent))
    return false;
  return !isInConflict(a.requires, b.requires);
}

function toStep(context: StepContext, root: OperationTree, batch: Batch): PlannedStep {
  const { schema, client } = context;
  const [{ subgraph }] = batch;
  const planned = batch.map(({ field }) => field);
  let contextCount = 0;

  const written = withAnswerKeys(schema, subgraph, planned).map((asked, index): WrittenField => {
    const task = batch[index]!;
    const contexts = task.contexts.map((argument) => ({
      name: unusedVariableName(client, `context${++contextCount}`),
      type: argument.type,
      sources: ancestorsOf(root, task, argument),
      selection: toInputs(schema, subgraph, argument.selection, undefined),
    }));
    const field = {
      conditions: asked.conditions,
      targetTypes: task.entity?.types ?? [],
      outline: toOutline([asked]),
      requires: toInputs(schema, subgraph, task.requires, asked.parent),
      contexts,
    };
    return [field, restoreField(context, task, asked, contexts)];
  });
  const keyFields = batch.flatMap((task) => task.entity?.keys.map(({ key }) => key) ?? []);
  return new PlannedStep(schema, client, batch[0], [...new Set(keyFields)], written);
}
