import { getterOf, isObject, type Row } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import type { Shape, ShapeField } from "./plan";
import { viewOf } from "./view";

/** Returns a copy or proxy of `row`, with the fields of `shape` taken from `sent`. */
export function overlay(row: Row, sent: Row, shape: Shape): Row {
  let copy: Row | undefined;
  let values: Row | undefined;
  for (const field of shape.fields) {
    const value = sent[field.property];
    if (value === undefined || !Object.hasOwn(sent, field.property)) continue;
    // Not a spread, because V8 is slow to add a property to what a spread made.
    if (!values && isPlainData(row)) copy = Object.assign({}, row);
    values ??= copy ?? (Object.create(null) as Row);
    values[field.property] = field.shape ? merge(ownPart(row, field), value, field.shape) : value;
  }
  return values ? (copy ?? viewOf(row, values, shape.hasRequires)) : row;
}

function ownPart(row: Row, field: ShapeField): unknown {
  const value = row[field.property];
  return typeof value === "function" ? undefined : value;
}

/** A nested object keeps the fields that this subgraph has beside those that were sent. */
function merge(own: unknown, sent: unknown, shape: Shape): unknown {
  if (!isObject(own) || !isObject(sent)) return sent;
  if (isPromiseLike(own)) {
    const merged = Promise.resolve(own).then((value) => merge(value, sent, shape));
    merged.catch(() => undefined); // It is reported if a field reads it, and only then.
    return merged;
  }
  if (Array.isArray(sent)) {
    if (!Array.isArray(own) || own.length !== sent.length) return sent;
    return sent.map((item: unknown, index) => merge(own[index], item, shape));
  }
  if (!shape.variants) return overlay(own, sent, shape);
  const variant = shape.variants.get(sent.__typename as string);
  const sameType = own.__typename === sent.__typename || own.constructor === variant?.class;
  return variant && sameType ? overlay(own, sent, variant) : sent;
}

/** Whether `Object.assign` copies all of it, without running any of the user's code. */
function isPlainData(row: Row): boolean {
  if (Object.getPrototypeOf(row) !== Object.prototype) return false;
  let count = 0;
  for (const property in row) {
    if (property === "__proto__" || getterOf(row, property)) return false;
    count++;
  }
  return count === Object.getOwnPropertyNames(row).length;
}
