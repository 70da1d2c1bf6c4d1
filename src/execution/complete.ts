import { types } from "node:util";
import {
  defaultTypeResolver,
  getNamedType,
  isAbstractType,
  isObjectType,
  type GraphQLAbstractType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from "graphql";
import { isPromiseLike } from "../common/promises";
import { settledResultOf, type MiddlewareCall } from "../resolvers/middleware-call";
import * as errors from "./completion-errors";
import { Pending } from "./pending";
import type { FieldPlan, Path, SelectionPlan, OutputShape } from "./plan";
import type { Run } from "./run";
import { serializeLeaf } from "./scalar-errors";

/** Undefined if nothing has needed it yet. */
type Info = GraphQLResolveInfo | undefined;

/**
 * Turns what a resolver returned into its part of the response, or a `Pending` of it. An
 * asynchronous error is handled here. A synchronous one is thrown, for the caller to pass to `run.fail`.
 * Generated code may leave out `info` only for a field whose type has no use for it.
 */
export function complete(
  run: Run,
  field: FieldPlan,
  shape: OutputShape,
  value: unknown,
  path: Path,
  info: Info,
): unknown {
  const completed = isPromiseLike(value)
    ? completeLater(run, field, shape, value, path, info)
    : completeValue(run, field, shape, value, path, info);
  return completed instanceof Pending ? completed.catchAt(field, shape, path) : completed;
}

/**
 * Completes a built-in scalar from its middleware's own promise, which saves that of its resolver.
 * It runs one microtask early, which no resolver can notice.
 */
export function completeCall(
  run: Run,
  field: FieldPlan,
  call: MiddlewareCall,
  path: Path,
): Pending {
  const { shape } = field;
  const next = (returned: unknown): unknown =>
    completeValue(run, field, shape, settledResultOf(call, returned), path, undefined);
  return Pending.after(run, call.returned, next, 1).catchAt(field, shape, path);
}

export function typeReadsInfo(field: FieldPlan): boolean {
  const type = getNamedType(field.definition.type);
  return isAbstractType(type) || (isObjectType(type) && !!type.isTypeOf);
}

// The callbacks live in functions of their own: V8 allocates the variables that a closure captures
// on entry to the function, also on the calls that never make the closure.
function completeLater(
  run: Run,
  field: FieldPlan,
  shape: OutputShape,
  value: PromiseLike<unknown>,
  path: Path,
  info: Info,
): Pending {
  return Pending.after(run, value, (settled) =>
    completeValue(run, field, shape, settled, path, info),
  );
}

function completeValue(
  run: Run,
  field: FieldPlan,
  shape: OutputShape,
  value: unknown,
  path: Path,
  info: Info,
): unknown {
  if (value instanceof Error) throw value;
  if (value == null) {
    if (shape.required) throw errors.unexpectedNull(field);
    return null;
  }
  switch (shape.kind) {
    case "leaf":
      return serialize(run, shape.of, value);
    case "list":
      return completeList(run, field, shape.of, value, path, info);
    case "abstract":
      return completeAbstract(run, field, shape.of, value, path, info!);
    case "object":
      return completeObject(run, field, selectionOf(field, shape.of), value, path, info);
  }
}

function selectionOf(field: FieldPlan, type: GraphQLObjectType): SelectionPlan {
  return field.selections.get(type.name) ?? field.select(type);
}

function serialize(run: Run, type: GraphQLLeafType, value: unknown): unknown {
  const serialized = serializeLeaf(type, value);
  if (serialized == null) throw errors.emptySerialization(type, value, serialized);
  return typeof serialized !== "string" && isPromiseLike(serialized)
    ? Pending.after(run, serialized, spendOn.bind(undefined, run))
    : spendOn(run, serialized);
}

function spendOn({ budget }: Run, serialized: unknown): unknown {
  if (typeof serialized === "string") budget.spend(0, serialized.length);
  else if (typeof serialized === "object" && serialized) budget.spendJson(serialized);
  return serialized;
}

function completeList(
  run: Run,
  field: FieldPlan,
  shape: OutputShape,
  list: unknown,
  path: Path,
  info: Info,
): unknown {
  if (!isIterableObject(list)) throw errors.notIterable(field);
  const length = Array.isArray(list) ? list.length : 0;
  let items: unknown[] = [];
  let index = 0;
  let pending: Pending | undefined;
  let selection: SelectionPlan | undefined;
  try {
    run.budget.spend(length);
    // A copy to write over has the right size at once, and no holes to slow down JSON.stringify.
    if (length > 0) items = [...list];
    for (const value of list) {
      if (index >= length) run.budget.spend(1);
      const itemPath = { prev: path, key: index, typename: undefined };
      let item: unknown;
      try {
        // The steps of `complete`, with one look-up of the selection for the whole list.
        if (isPromiseLike(value)) item = completeLater(run, field, shape, value, itemPath, info);
        else if (shape.kind !== "object" || value == null || value instanceof Error) {
          item = completeValue(run, field, shape, value, itemPath, info);
        } else {
          selection ??= selectionOf(field, shape.of);
          item = completeObject(run, field, selection, value, itemPath, info);
        }
        if (item instanceof Pending) {
          pending ??= Pending.forList(run).fill(items);
          pending.addPart(index, item.catchAt(field, shape, itemPath));
        }
      } catch (error) {
        item = run.fail(field, shape, error, itemPath);
      }
      items[index++] = item;
      if (pending) run.budget.check();
    }
  } catch (error) {
    run.discardIfStopped(list);
    if (Array.isArray(list)) {
      // Nobody waits for the other items now, and an unhandled rejection would end the process.
      // Only native promises: calling `then` on a query builder would start its query.
      for (const value of list.slice(index)) if (types.isPromise(value)) value.catch(ignore);
    }
    throw error;
  }
  if (index < items.length) items.length = index;
  return pending ?? items;
}

function ignore(): void {}

function isIterableObject(value: unknown): value is Iterable<unknown> {
  return (
    typeof value === "object" && typeof (value as Iterable<unknown>)[Symbol.iterator] === "function"
  );
}

function completeAbstract(
  run: Run,
  field: FieldPlan,
  type: GraphQLAbstractType,
  value: unknown,
  path: Path,
  info: GraphQLResolveInfo,
): unknown {
  const resolveType = type.resolveType ?? defaultTypeResolver;
  const name = resolveType(value, run.context, info, type);
  return typeof name !== "string" && isPromiseLike(name)
    ? Pending.after(run, name, completeAs.bind(undefined, run, field, type, value, path, info))
    : completeAs(run, field, type, value, path, info, name);
}

function completeAs(
  run: Run,
  field: FieldPlan,
  type: GraphQLAbstractType,
  value: unknown,
  path: Path,
  info: Info,
  name: unknown,
): unknown {
  const selection =
    field.selections.get(name) ??
    field.select(errors.assertPossibleType(run.operation.schema, field, type, name, value));
  return completeObject(run, field, selection, value, path, info);
}

function completeObject(
  run: Run,
  field: FieldPlan,
  selection: SelectionPlan,
  value: unknown,
  path: Path,
  info: Info,
): unknown {
  return selection.type.isTypeOf
    ? completeChecked(run, field, selection, value, path, info!)
    : run.start(selection, value, path);
}

function completeChecked(
  run: Run,
  field: FieldPlan,
  selection: SelectionPlan,
  value: unknown,
  path: Path,
  info: GraphQLResolveInfo,
): unknown {
  const proceed = (matches: unknown): unknown => {
    if (!matches) throw errors.wrongType(selection.type, value);
    return run.start(selection, value, path);
  };
  const matches = selection.type.isTypeOf!(value, run.context, info);
  return isPromiseLike(matches) ? Pending.after(run, matches, proceed) : proceed(matches);
}
