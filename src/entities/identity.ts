import { GraphQLID, GraphQLString } from "graphql";
import { isObject, type Row } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import type { Shape, ShapeField } from "./plan";

/** A value to look a row up by in a Map, or undefined if a field is missing or is a promise. */
export type Identify = (row: Row) => unknown;

type Canonical = (value: unknown) => unknown;

/**
 * Values are compared as they would be sent, so the id 7 from a database equals the "7" of a
 * reference, and two Dates for one instant are equal. `whenAbsent` stands in for a missing field.
 */
export function prepareIdentify(shape: Shape, whenAbsent?: string): Identify {
  const fields = shape.fields.map((field) => ({
    read: whenAbsent === undefined ? field.read : (row: Row): unknown => row[field.property],
    canonical: prepareCanonical(field, field.levels.length - 1, whenAbsent),
  }));
  const [only] = fields;
  if (only && fields.length === 1) return (row) => only.canonical(only.read(row));
  return (row) => join(fields.map((field) => field.canonical(field.read(row))));
}

function join(parts: unknown[]): string | undefined {
  return parts.includes(undefined) ? undefined : JSON.stringify(parts);
}

function prepareCanonical(field: ShapeField, listDepth: number, whenAbsent?: string): Canonical {
  let present: Canonical;
  if (listDepth > 0) {
    const item = prepareCanonical(field, listDepth - 1, whenAbsent);
    present = (value) => (Array.isArray(value) ? join(value.map(item)) : undefined);
  } else if (field.shape) {
    const common = prepareIdentify(field.shape, whenAbsent);
    const variants = new Map<unknown, Identify>();
    for (const [name, variant] of field.shape.variants ?? []) {
      const identify = prepareIdentify(variant, whenAbsent);
      variants.set(name, (row) => join([name, identify(row)]));
    }
    present = (value) => {
      if (!isObject(value)) return undefined;
      return (variants.get(value.__typename) ?? common)(value);
    };
  } else {
    const leaf = field.leaf!;
    const isText = leaf === GraphQLID || leaf === GraphQLString;
    // A database finds a UUID in either case, and answers in lower case.
    const ignoresCase = /^(UUID|GUID)$/i.test(leaf.name);
    present = (value) => {
      if (isText && typeof value === "string") return value;
      if (leaf === GraphQLID && typeof value === "bigint") return String(value);
      const sent = leaf.serialize(value);
      if (ignoresCase && typeof sent === "string") return sent.toLowerCase();
      return isText ? sent : JSON.stringify(sent, sortedKeys);
    };
  }
  return (value) => {
    if (typeof value !== "object") return value === undefined ? whenAbsent : present(value);
    if (value === null) return null;
    if (!isPromiseLike(value)) return present(value);
    value.then(undefined, () => undefined); // A failure is reported when the key is read again, to await it.
    return undefined;
  };
}

function sortedKeys(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (!isObject(value) || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
