import { getNamedType } from "graphql";
import { getOrAdd } from "../../../common/maps";
import type { ConditionalFields } from "../schema/field-set";
import { ancestorsOf } from "./required-values";
import type { OperationTree } from "./operation-tree";
import type { Task } from "./tasks";

export interface ScheduledTask extends Task {
  /** The tasks that fetch its objects, their keys, and the values that it needs. */
  readonly after: readonly ScheduledTask[];
  /** The length of the longest chain of tasks before it. */
  readonly stage: number;
}

/** A field's dotted path, and its parent type where that matters. */
type Value = readonly [place: string, parent: string | undefined];

/** Sorts tasks into stages, by the values that each produces and needs. */
export function schedule(root: OperationTree, tasks: readonly Task[]): ScheduledTask[] {
  const { schema } = root;

  function valuesOf(fields: ConditionalFields, path: readonly string[], parent?: string): Value[] {
    return fields.flatMap(({ key, name, conditions, children }) => {
      const [below, type] = [[...path, key], conditions.at(-1) ?? parent];
      const returned = type && getNamedType(schema.fieldOf(type, name)?.type)?.name;
      return [[below.join("."), type] as const, ...valuesOf(children ?? [], below, returned)];
    });
  }

  /** The values, plus the `__typename` of each enclosing object. */
  function withTypenames(values: readonly Value[]): Value[] {
    return values.flatMap((value) => [
      value,
      [value[0].replace(/\w+$/, "__typename"), undefined] as const,
    ]);
  }

  const producers = new Map<string, [Task, string | undefined][]>();
  for (const task of tasks) {
    for (const [place, type] of valuesOf([task.field], task.path, task.field.parent)) {
      getOrAdd(producers, place, () => []).push([task, type]);
    }
  }

  function producersOf(values: readonly Value[]): Task[] {
    return values.flatMap(([place, needed]) =>
      (producers.get(place) ?? [])
        .filter(([, given]) => !needed || !given || schema.overlaps(needed, given))
        .map(([task]) => task),
    );
  }

  function tasksBefore(task: Task): Set<Task> {
    const { path, field, fetch, earlier, depth } = task;
    // A key may be fetched again later, so only the planner knows which of its fetches is meant.
    const forKeys = producersOf([
      [path.join("."), undefined],
      ...valuesOf(task.entity?.keys ?? [], path),
    ]).filter(
      (other) => earlier.has(other.fetch) || (other.fetch === fetch && other.depth < depth),
    );
    const forContexts = task.contexts.flatMap((context) =>
      ancestorsOf(root, task, context).flatMap(({ levelsUp }) =>
        valuesOf(context.selection, path.slice(0, -levelsUp)),
      ),
    );
    const needed = withTypenames([...valuesOf(task.requires, path, field.parent), ...forContexts]);
    return new Set([...forKeys, ...producersOf(needed)]);
  }

  const scheduled = new Map<Task, ScheduledTask | undefined>();
  function scheduleTask(task: Task): ScheduledTask | undefined {
    if (scheduled.has(task)) return scheduled.get(task);
    // In a cycle some field runs too early. It then lacks a value, and gives an error.
    scheduled.set(task, undefined);
    const after = [...tasksBefore(task)].flatMap((other) => scheduleTask(other) ?? []);
    const stage = after.reduce((max, other) => Math.max(max, other.stage + 1), 0);
    scheduled.set(task, { ...task, after, stage });
    return scheduled.get(task);
  }
  return tasks.map((task) => scheduleTask(task)!).sort((a, b) => a.stage - b.stage);
}
