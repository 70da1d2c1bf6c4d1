// The key of a representation, and that of a row as the key's fields would resolve it.
import { defaultFieldResolver, GraphQLID, GraphQLString, isSpecifiedScalarType } from "graphql";
import type { GraphQLLeafType, GraphQLObjectType } from "graphql";
import {
  decimalOf,
  prepareSentValue,
  prepareStoredValue,
  toJson,
  withCompareBy,
  type KeyComparison,
  type KeyValue,
} from "../batching/keys";
import type { BatchRequest, ReadKey } from "../batching/plan";
import { isObject, kindOf, type Row } from "../common/instances";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import type { Resolve } from "../model/user-resolvers";
import { fieldReader, isBufferJson } from "./decode";
import type { ReferenceResolverPlan, Shape, ShapeField } from "./plan";

/**
 * An exact read of a row runs the fields' middleware too, and takes a missing nullable field as null.
 * But middleware is slow and mostly leaves keys alone, and a missing field is mostly one that the
 * query did not select.
 */
type Source = "representation" | "row" | "exact row";

/** For a representation that has been decoded without an error. */
export function prepareSentKey(
  shape: Shape,
  comparison: KeyComparison,
): (sent: unknown) => KeyValue {
  const read = prepareObject(shape, "representation", comparison) as (sent: unknown) => KeyValue;
  const name = onlyTextField(shape)?.name;
  if (name === undefined || comparison.compareBy) return read;
  return (sent) => {
    const value = (sent as Row)[name];
    return typeof value === "string" ? value : read(sent);
  };
}

/** Most keys are one ID or String. A string in that field is complete, and is its own key. */
export function onlyTextField({ fields }: Shape): ShapeField | undefined {
  const only = fields.length === 1 ? fields[0] : undefined;
  const isText = only?.leaf === GraphQLID || only?.leaf === GraphQLString;
  return isText && only.nullableByDepth.length === 1 ? only : undefined;
}

export function prepareRowKey(
  shape: Shape,
  resolver: ReferenceResolverPlan,
  isExact: boolean,
): ReadKey {
  const prepare = (type: Shape): ReadKey =>
    prepareObject(type, isExact ? "exact row" : "row", resolver);
  const { typeOf } = resolver;
  const types = [...(shape.variants?.values() ?? [shape])];
  const isPlain = ({ fields }: Shape): boolean =>
    fields.every((it, at) => !it.resolve && it.property === shape.fields[at]?.property);
  if (!typeOf || (!isExact && types.every(isPlain))) return prepare(shape);
  // An interface's resolver returns rows of several types, and each reads its key in its own way.
  const byType = new Map(types.map((type) => [type.typeName, prepare(type)]));
  return (row, request) =>
    andThen(typeOf(row as Row, request.context, request.info), (name) =>
      byType.has(name) ? byType.get(name)!(row, request) : "\0another type",
    );
}

export function dependsOnExactRead({ fields, variants }: Shape): boolean {
  return (
    fields.some(
      ({ chain, nullableByDepth, shape }) =>
        chain ?? (nullableByDepth[0]! || (shape && dependsOnExactRead(shape))),
    ) || [...(variants?.values() ?? [])].some(dependsOnExactRead)
  );
}

function prepareObject(shape: Shape, source: Source, comparison: KeyComparison): ReadKey {
  const fields = shape.fields.map((field): ReadKey => {
    const read =
      source === "representation" ? fieldReader(field.name) : prepareRead(field, shape, source);
    const toKey = prepareValue(field, 0, source, comparison);
    return (row, request) => toKey(read(row as Row, request), request);
  });
  const readAll: ReadKey = (row, request) => keysOfEach(fields, (read) => read(row, request));
  const read = fields.length === 1 ? fields[0]! : readAll;
  return (row, request) => {
    if (isObject(row) && !(row instanceof Error)) return read(row, request);
    throw new Error(`Expected a ${shape.typeName}, but got ${kindOf(row)}.`);
  };
}

function prepareValue(
  field: ShapeField,
  level: number,
  source: Source,
  comparison: KeyComparison,
): ReadKey {
  const { nullableByDepth, leaf, shape, property } = field;
  let present: ReadKey;
  if (level < nullableByDepth.length - 1) {
    const item = prepareValue(field, level + 1, source, comparison);
    present = (list, request) => keysOfEach(list as Iterable<unknown>, (it) => item(it, request));
  } else if (leaf) {
    present = withCompareBy(prepareLeaf(leaf, source), comparison, property);
  } else {
    // No key holds an interface or a union, so such a value is never compared with a row's.
    present = shape!.variants
      ? (value): string => toJson(value)
      : prepareObject(shape!, source, comparison);
  }
  // Created once, since every row of an ordered batch may lack its key.
  let missing: Error | undefined;
  const toKey: ReadKey = (value, request) => {
    if (value === null) return null;
    if (value !== undefined)
      return typeof value === "object" && isPromiseLike(value)
        ? later(value, request)
        : present(value, request);
    if (source === "representation") return "\0absent";
    if (source === "exact row" && nullableByDepth[level]) return null;
    throw (missing ??= new Error(`It has no "${property}".`));
  };
  const later: ReadKey = (value, request) => andThen(value, (settled) => toKey(settled, request));
  return toKey;
}

function prepareLeaf(leaf: GraphQLLeafType, source: Source): (value: unknown) => KeyValue {
  const toKey = source === "representation" ? prepareSentValue(leaf) : prepareStoredValue(leaf);
  if (!isSpecifiedScalarType(leaf))
    return (value) => toKey(isBufferJson(value) ? Buffer.from(value.data) : value);
  // An object's key is the text that the field would send. A Decimal has several, so it stays a number.
  return (value) => toKey(isObject(value) && !decimalOf(value) ? leaf.serialize(value) : value);
}

function keysOfEach<Item>(
  items: Iterable<Item>,
  toKey: (item: Item) => MaybePromise<KeyValue>,
): MaybePromise<KeyValue> {
  const parts: MaybePromise<KeyValue>[] = [];
  try {
    for (const item of items) parts.push(toKey(item));
  } catch (error) {
    void Promise.allSettled(parts); // An earlier part may still reject.
    throw error;
  }
  return parts.some(isPromiseLike) ? Promise.all(parts) : (parts as KeyValue[]);
}

function prepareRead(
  field: ShapeField,
  { typeName }: Shape,
  source: Source,
): (row: Row, request: BatchRequest) => unknown {
  const { name, property, nodes } = field;
  const chain = source === "exact row" ? field.chain : undefined;
  const resolve: Resolve =
    field.resolve ??
    (name === property ? defaultFieldResolver : (row): unknown => (row as Row)[property]);

  const call = (root: Row, { context, info: outer }: BatchRequest): unknown => {
    const parentType = outer.schema.getType(typeName) as GraphQLObjectType;
    const returnType = parentType.getFields()[name]!.type;
    const path = { prev: { ...outer.path }, key: name, typename: typeName };
    const info = { ...outer, fieldName: name, fieldNodes: nodes, parentType, returnType, path };
    return chain
      ? chain({ root, args: {}, context, info }, resolve)
      : resolve(root, {}, context, info);
  };
  if (chain ?? field.resolve) return call;
  return (row, request) => {
    const value = row[property];
    return typeof value === "function" ? call(row, request) : value;
  };
}
