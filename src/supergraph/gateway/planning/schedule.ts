import { getNamedType } from "graphql";
import type { FieldSet } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { ancestorsOf } from "./needs";
import type { OperationTree } from "./operation-tree";
import { fetchKeyOf } from "./subgraph-query";
import type { Task } from "./tasks";

export interface ScheduledTask extends Task {
  /** The tasks that fetch its objects, their keys, and the values that it needs. */
  readonly after: readonly ScheduledTask[];
  /** The length of the longest chain of tasks before it. */
  readonly stage: number;
}

/** A field at a place in the response. The type is undefined where it does not matter. */
type Value = readonly [place: string, parent: string | undefined];

/** Orders tasks by the values that each gives and needs. */
export function schedule(
  schema: SupergraphSchema,
  root: OperationTree,
  tasks: readonly Task[],
): ScheduledTask[] {
  function valuesOf(fields: FieldSet, path: readonly string[], parent?: string): Value[] {
    return fields.flatMap(({ key, node, conditions, children }) => {
      const [below, type] = [[...path, fetchKeyOf(key)], conditions.at(-1) ?? parent];
      const returned = type && getNamedType(schema.fieldOf(type, node.name.value)?.type)?.name;
      return [[below.join("."), type] as const, ...valuesOf(children ?? [], below, returned)];
    });
  }

  /** With the `__typename` of each object on the way. */
  function neededValuesOf(fields: FieldSet, path: readonly string[], parent?: string): Value[] {
    return valuesOf(fields, path, parent).flatMap((value) => [
      value,
      [value[0].replace(/\w+$/, "__typename"), undefined] as const,
    ]);
  }

  const givers = new Map<string, [Task, string | undefined][]>();
  for (const task of tasks) {
    for (const [place, type] of valuesOf([task.field], task.path, task.parent)) {
      if (!givers.has(place)) givers.set(place, []);
      givers.get(place)!.push([task, type]);
    }
  }

  function giversOf(values: readonly Value[]): Task[] {
    return values.flatMap(([place, needed]) =>
      (givers.get(place) ?? [])
        .filter(([, given]) => !needed || !given || schema.overlaps(needed, given))
        .map(([task]) => task),
    );
  }

  function tasksBefore(task: Task): Set<Task> {
    const { path, parent, fetch, earlier, depth } = task;
    // A key may be fetched again later, so only the planner knows which of its fetches is meant.
    const forKeys = giversOf([
      [path.join("."), undefined],
      ...valuesOf(task.entity?.keys ?? [], path),
    ]).filter(
      (other) => earlier.has(other.fetch) || (other.fetch === fetch && other.depth < depth),
    );
    const forContexts = task.contexts.flatMap((context) =>
      ancestorsOf(schema, root, task, context).flatMap(({ levelsUp }) =>
        neededValuesOf(context.selection, path.slice(0, -levelsUp)),
      ),
    );
    return new Set([
      ...forKeys,
      ...giversOf([...neededValuesOf(task.requires, path, parent), ...forContexts]),
    ]);
  }

  const scheduled = new Map<Task, ScheduledTask | undefined>();
  function place(task: Task): ScheduledTask | undefined {
    if (scheduled.has(task)) return scheduled.get(task);
    // In a cycle some field runs too early. It then lacks a value, and gives an error.
    scheduled.set(task, undefined);
    const after = [...tasksBefore(task)].flatMap((other) => place(other) ?? []);
    const stage = after.reduce((most, other) => Math.max(most, other.stage + 1), 0);
    scheduled.set(task, { ...task, after, stage });
    return scheduled.get(task);
  }
  return tasks.map((task) => place(task)!).sort((a, b) => a.stage - b.stage);
}
