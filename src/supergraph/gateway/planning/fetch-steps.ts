import { type ConditionalFields, isInConflict } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { AnswerKeys } from "./answer-keys";
import type { OperationTree } from "./operation-tree";
import { PlannedStep, toInputs } from "./planned-step";
import { ancestorsOf } from "./required-values";
import type { ScheduledTask } from "./schedule";
import type { FetchStep, Outline } from "./steps";
import { fetchKeyOf } from "./fetch-keys";
import {
  mergeOutlines,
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
): FetchStep[] {
  const batchesByPath = new Map<string, Batch[]>();
  for (const task of tasks) {
    const id = JSON.stringify([task.stage, task.subgraph, task.path]);
    const batches = batchesByPath.get(id) ?? [];
    const batch = batches.find((all) => all.every((one) => canShare(context.schema, task, one)));
    if (batch) batch.push(task);
    else batchesByPath.set(id, [...batches, [task]]);
  }

  // Steps that differ only in their path are merged, so each representation is sent once.
  const steps = new Map<string, PlannedStep>();
  const stepOf = new Map<ScheduledTask, FetchStep>();
  for (const batch of [...batchesByPath.values()].flat()) {
    const created = toStep(context, root, batch);
    const inputs = created.fields.map(({ targetTypes, contexts }) => [targetTypes, contexts]);
    const id = JSON.stringify([
      created.stage,
      created.subgraph,
      created.queryWithout([]).text,
      inputs,
    ]);
    const step = steps.get(id) ?? created;
    steps.set(id, step);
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
  const isSameKey = fetchKeyOf(a.field.key) === fetchKeyOf(b.field.key);
  if (isSameKey && a.contexts.length + b.contexts.length > 0 && schema.overlaps(a.parent, b.parent))
    return false;
  return !isInConflict(a.requires, b.requires);
}

function toStep(context: StepContext, root: OperationTree, batch: Batch): PlannedStep {
  const { schema, client } = context;
  const [{ subgraph }] = batch;
  const answerKeys = new AnswerKeys(schema, subgraph);
  let contextCount = 0;

  const written = batch.map((planned): WrittenField => {
    const task = { ...planned, field: answerKeys.assign(planned.field, planned.parent) };
    const contexts = task.contexts.map((argument) => ({
      name: unusedVariableName(client, `context${++contextCount}`),
      type: argument.type,
      sources: ancestorsOf(schema, root, task, argument),
      selection: toInputs(schema, subgraph, argument.selection, undefined),
    }));
    const variables = contexts.map(
      ({ name }, index) => [task.contexts[index]!.name, name] as const,
    );
    const field = {
      conditions: task.field.conditions,
      targetTypes: task.entity?.types ?? [],
      outline: outlineOf([task.field]),
      requires: toInputs(schema, subgraph, task.requires, task.parent),
      contexts,
    };
    return [field, restoreField(context, task, variables)];
  });
  const keyFields = batch.flatMap((task) => task.entity?.keys.map(({ key }) => key) ?? []);
  return new PlannedStep(schema, client, batch[0], [...new Set(keyFields)], written);
}

function outlineOf(fields: ConditionalFields): Outline {
  return mergeOutlines(
    fields.map(({ key, children }) => ({
      answerKey: key,
      fetchKey: fetchKeyOf(key),
      children: children && outlineOf(children),
    })),
  );
}
