// Keys are compared in serialized form, so the id 7 from a database equals the "7" of a representation,
// and two Dates for one instant are equal. An identity is that form, as a value for a Map.
import { GraphQLID, GraphQLString, type GraphQLLeafType } from "graphql";
import { isObject, type Row } from "../common/instances";
import { fieldReader } from "./decode";
import type { Shape, ShapeField } from "./plan";

type Identify = (value: unknown) => unknown;

const ABSENT = "\0absent";

/** The identity of a representation that has been decoded without an error. */
export function prepareIdentify(shape: Shape): Identify {
  const identifyAny = prepareFields(shape);
  const name = onlyTextField(shape)?.name;
  if (name === undefined) return identifyAny;
  return (representation) => {
    const value = (representation as Row)[name];
    return typeof value === "string" ? value : identifyAny(representation);
  };
}

/** Most keys are one ID or String. A string in that field is complete, and is its own identity. */
export function onlyTextField({ fields }: Shape): ShapeField | undefined {
  const only = fields.length === 1 ? fields[0] : undefined;
  return only?.leaf && isText(only.leaf) && only.nullableByDepth.length === 1 ? only : undefined;
}

function prepareFields(shape: Shape): Identify {
  const fields = shape.fields.map((field) => {
    const read = fieldReader(field.name);
    const identify = prepareValue(field, field.nullableByDepth.length - 1);
    return (representation: unknown): unknown => identify(read(representation as Row));
  });
  if (fields.length === 1) return fields[0]!;
  return (representation) => joinIdentities(fields.map((identify) => identify(representation)));
}

export function joinIdentities(parts: readonly unknown[]): string {
  return JSON.stringify(parts);
}

function prepareValue(field: ShapeField, listDepth: number): Identify {
  let present: Identify;
  if (listDepth > 0) {
    const item = prepareValue(field, listDepth - 1);
    present = (list) => joinIdentities((list as unknown[]).map(item));
  } else if (field.leaf) {
    present = prepareSentLeaf(field.leaf);
  } else {
    // No key holds an interface or a union, so such a value is never compared with a row's.
    present = field.shape!.variants ? toJson : prepareIdentify(field.shape!);
  }
  return (value) => (value === undefined ? ABSENT : value === null ? null : present(value));
}

/** The identity of a value that a row holds. Throws if the type cannot serialize it. */
export function prepareStoredLeaf(leaf: GraphQLLeafType): Identify {
  if (!isText(leaf)) {
    const identify = prepareSerialized(leaf);
    return (value) => identify(leaf.serialize(value));
  }
  return (value) => {
    if (typeof value === "string") return value;
    return leaf === GraphQLID && typeof value === "bigint" ? String(value) : leaf.serialize(value);
  };
}

function prepareSentLeaf(leaf: GraphQLLeafType): Identify {
  if (isText(leaf)) return String;
  const identify = prepareSerialized(leaf);
  return (sent) => identify(normalize(sent, leaf));
}

/** The value as this subgraph would serialize it, unless the scalar cannot serialize what it parses. */
function normalize(sent: unknown, leaf: GraphQLLeafType): unknown {
  try {
    const parsed: unknown = leaf.parseValue(sent);
    const serialized = leaf.serialize(parsed);
    if (serialized === sent || parsed !== sent) return serialized ?? sent;
    // A scalar that parses nothing may have a `serialize` that is only meant for stored values.
    return looseText(serialized) === looseText(sent) ? serialized : sent;
  } catch {
    return sent;
  }
}

function looseText(value: unknown): string {
  return (isObject(value) ? toJson(value) : String(value)).trim().toLowerCase();
}

function prepareSerialized({ name }: GraphQLLeafType): Identify {
  // A database finds a UUID in either case, and returns it in lower case.
  return /^(UUID|GUID)$/i.test(name) ? (sent): string => toJson(sent).toLowerCase() : toJson;
}

function isText(leaf: GraphQLLeafType): boolean {
  return leaf === GraphQLID || leaf === GraphQLString;
}

function toJson(value: unknown): string {
  return JSON.stringify(value, sortedKeys);
}

function sortedKeys(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (!isObject(value) || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
