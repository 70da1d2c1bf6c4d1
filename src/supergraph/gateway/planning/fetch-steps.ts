import { getNamedType, isAbstractType, isNonNullType, type OperationDefinitionNode } from "graphql";
import { LRUCache } from "lru-cache";
import { type FieldSet, isInConflict } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { FetchKeys } from "./fetch-keys";
import { ancestorsOf } from "./required-values";
import type { OperationTree } from "./operation-tree";
import type { ScheduledTask } from "./schedule";
import type { EntityLookup, FetchStep, Input, Outline, StepField, SubgraphQuery } from "./steps";
import { fetchKeyOf, mergeOutlines, QueryWriter } from "./subgraph-query";

export interface StepContext {
  readonly schema: SupergraphSchema;
  readonly keys: FetchKeys;
  readonly client: OperationDefinitionNode;
}

type Batch = [ScheduledTask, ...ScheduledTask[]];
type OpenStep = FetchStep & { paths: (readonly string[])[]; after: FetchStep[] };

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
  const steps = new Map<string, OpenStep>();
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
    step.paths.push(batch[0].path);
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
  // The planner guarantees that fields with the same key have the same type only within one fetch.
  if (a.field.key === b.field.key && (a.fetch !== b.fetch || a.depth !== b.depth)) return false;
  return !isInConflict(a.requires, b.requires);
}

function toStep(
  { schema, keys, client }: StepContext,
  root: OperationTree,
  batch: Batch,
): OpenStep {
  const [{ subgraph, operation, stage, entity }] = batch;
  const writer = new QueryWriter(schema, keys, client, subgraph);
  let contextCount = 0;

  function toInputs(fields: FieldSet, parent: string | undefined): Input[] {
    return fields.map(({ key, node: { name }, conditions, children }) => {
      const type = schema.fieldOf(conditions.at(-1) ?? parent ?? "", name.value)?.type;
      const named = getNamedType(type);
      const isHidden = named && schema.isInterfaceObject(subgraph, named.name);
      return {
        name: name.value,
        fetchKey: key,
        conditions,
        isNullable: !isNonNullType(type),
        children: children && toInputs(children, named?.name),
        typenameOf: isAbstractType(named) ? (own) => (isHidden ? named.name : own) : undefined,
      };
    });
  }

  const fields = batch.map((task): StepField => {
    const contexts = task.contexts.map((argument) => ({
      name: writer.unusedVariableName(`context${++contextCount}`),
      type: argument.type,
      sources: ancestorsOf(schema, root, task, argument),
      selection: toInputs(argument.selection, undefined),
    }));
    const variables = contexts.map(
      ({ name }, index) => [task.contexts[index]!.name, name] as const,
    );
    return {
      node: writer.restore(task.field.node, task.parent, variables),
      conditions: task.field.conditions,
      targetTypes: task.entity?.types ?? [],
      outline: mergeOutlines(outlineOf([task.field])),
      requires: toInputs(task.requires, task.parent),
      contexts,
    };
  });

  const planned = new Set(batch.flatMap((task) => task.entity?.keys.map(({ key }) => key) ?? []));
  const isPlanned = (key: FieldSet): number => Number(key.every((field) => planned.has(field.key)));

  function lookupsFor(typename: string): EntityLookup[] {
    const meets = (type: string): boolean => schema.meets(typename, type);
    const matching = fields.filter(
      ({ conditions: [outer, ...inner] }) =>
        meets(outer!) && (schema.isAbstract(typename) || inner.every(meets)),
    );
    const wanted = matching.filter(({ targetTypes }) => targetTypes.some(meets));
    return [...new Set(wanted.map(({ conditions }) => conditions[0]!))].map((type) => ({
      type,
      keys: schema
        .keysOf(subgraph, type)
        .sort((a, b) => isPlanned(b) - isPlanned(a))
        .map((key) => toInputs(key, type)),
      fields: wanted.filter(({ conditions }) => conditions[0] === type),
      unwanted: matching.filter((field) => field.conditions[0] === type && !wanted.includes(field)),
    }));
  }

  const whole = writer.write(fields, operation, entity !== undefined);
  const partial = new LRUCache<string, SubgraphQuery>({ max: 4 });
  const lookups = new Map<string, EntityLookup[]>();
  return {
    subgraph,
    operation,
    stage,
    paths: [],
    after: [],
    fields,
    lookupsFor:
      entity &&
      ((typename) => {
        if (!lookups.has(typename) && schema.full.getType(typename)) {
          lookups.set(typename, lookupsFor(typename));
        }
        return lookups.get(typename) ?? [];
      }),
    queryWithout(omitted) {
      if (omitted.length === 0) return whole;
      const id = omitted.map((field) => fields.indexOf(field)).join();
      const rest = fields.filter((field) => !omitted.includes(field));
      if (!partial.has(id)) partial.set(id, writer.write(rest, operation, true));
      return partial.get(id)!;
    },
  };
}

function outlineOf(fields: FieldSet): Outline {
  return fields.map(({ key, children }) => ({
    answerKey: key,
    fetchKey: fetchKeyOf(key),
    children: children && outlineOf(children),
  }));
}
