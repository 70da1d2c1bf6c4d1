import { defaultFieldResolver } from "graphql";
import { defineValue } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import { complete } from "./complete";
import { defer } from "./deferred";
import { Pending, type ResponseObject } from "./pending";
import type { FieldPlan, Path, SelectionPlan } from "./plan";
import { pathTo, type Run } from "./run";

/** Runs a selection without generated code. generate.ts writes this same loop out field by field. */
export function interpretSelection(
  run: Run,
  fields: readonly FieldPlan[],
  source: unknown,
  path: Path | undefined,
): unknown {
  run.budget.spend(fields.length, keyBytes(fields));
  const object: ResponseObject = {};
  let pending: Pending | undefined;
  try {
    for (const field of fields) {
      const value = field.load ? null : interpretField(run, field, source, path);
      put(object, field.key, value);
      if (value instanceof Pending) (pending ??= Pending.forObject(run)).addPart(field.key, value);
    }
  } catch (error) {
    if (pending) return pending.abandon(error);
    throw error;
  }
  for (const field of fields) if (field.load) defer(run, field, source, object, path);
  return pending?.fill(object) ?? object;
}

/** Runs the root of a mutation: each field starts when the one before it is complete. */
export function interpretSerially(run: Run, root: SelectionPlan, source: unknown): unknown {
  const { fields } = root;
  run.observer?.enter(root, source, undefined);
  run.budget.spend(fields.length, keyBytes(fields));
  run.isTimed = fields.length > 1;
  const object: ResponseObject = {};
  const step = (field: FieldPlan): unknown => {
    run.budget.check();
    const value = interpretField(run, field, source, undefined);
    return value instanceof Pending
      ? value.then((settled) => put(object, field.key, settled))
      : put(object, field.key, value);
  };
  let progress: unknown = object;
  for (const field of fields) {
    progress = isPromiseLike(progress) ? progress.then(() => step(field)) : step(field);
  }
  return progress;
}

/** The JSON size of an object with these fields, without its values. */
export function keyBytes(fields: readonly FieldPlan[]): number {
  let bytes = 0;
  for (const { key } of fields) bytes += key.length + 4;
  return bytes;
}

function interpretField(
  run: Run,
  field: FieldPlan,
  source: unknown,
  parent: Path | undefined,
): unknown {
  const path = pathTo(field, parent);
  const info = run.info(field, path);
  const resolve = field.definition.resolve ?? defaultFieldResolver;
  try {
    const value = resolve(source, field.readArguments(run.variables), run.context, info);
    return complete(run, field, field.shape, value, path, info);
  } catch (error) {
    return run.fail(field, field.shape, error, path);
  }
}

function put(object: ResponseObject, key: string, value: unknown): ResponseObject {
  // Assigning "__proto__" would set the prototype, and others fail if Object.prototype is frozen.
  if (key in Object.prototype) defineValue(object, key, value);
  else object[key] = value;
  return object;
}
