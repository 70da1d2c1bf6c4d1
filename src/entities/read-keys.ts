// The key of a representation, and that of a row as the key's fields would resolve it.
import { defaultFieldResolver, GraphQLID, GraphQLString, isSpecifiedScalarType } from "graphql";
import type { GraphQLLeafType, GraphQLObjectType } from "graphql";
import type { BatchRequest, ReadKey } from "../batching/batch";
import {
  decimalOf,
  prepareLeafKey,
  toJson,
  type KeyOptions,
  type KeyValue,
  type ToKey,
} from "../batching/keys";
import { isObject, kindOf, type Row } from "../common/instances";
import { andThen, isPromiseLike, type MaybePromise } from "../common/promises";
import type { Resolve } from "../model/user-resolvers";
import { fieldReader, isBufferJson } from "./decode";
import type { ReferenceResolverPlan, Shape, ShapeField } from "./plan";

interface Reading extends KeyOptions, Pick<ReferenceResolverPlan, "typeOf"> {
  /**
   * An exact read of a row runs the fields' middleware too, and takes a missing nullable field as null.
   * But middleware is slow and mostly leaves keys alone, and a missing field is mostly one that the
   * query did not select.
   */
  readonly isExact?: boolean;
}

type ReadField = (row: Row, request: BatchRequest) => unknown;

/** For a representation that has been decoded without an error. */
export function prepareSentKey(shape: Shape, options: KeyOptions): ToKey {
  const read = prepareObject(shape, { ...options, isSent: true }) as ToKey;
  const { name, leaf } = shape.fields[0]!;
  const isText = shape.fields.length === 1 && (leaf === GraphQLID || leaf === GraphQLString);
  if (!isText || options.compareBy) return read;
  // Most keys are one string, which is its own key.
  return (sent) => {
    const value = (sent as Row)[name];
    return typeof value === "string" ? value : read(sent);
  };
}

export function prepareRowKey(shape: Shape, reading: Reading): ReadKey {
  const { typeOf, isExact } = reading;
  const types = [...(shape.variants?.values() ?? [shape])];
  const isPlain = ({ fields }: Shape): boolean =>
    fields.every((it, at) => !it.resolve && it.property === shape.fields[at]?.property);
  if (!typeOf || (!isExact && types.every(isPlain))) return prepareObject(shape, reading);
  // An interface's resolver returns rows of several types, and each reads its key in its own way.
  const byType = new Map(types.map((type) => [type.typeName, prepareObject(type, reading)]));
  return (row, request) =>
    andThen(typeOf(row as Row, request.context, request.info), (name) =>
      byType.has(name) ? byType.get(name)!(row, request) : "\0another type",
    );
}

export function dependsOnExactRead({ fields, variants }: Shape): boolean {
  const nested = [...fields.flatMap((it) => it.shape ?? []), ...(variants?.values() ?? [])];
  return fields.some((it) => it.chain ?? it.nullableByDepth[0]) || nested.some(dependsOnExactRead);
}

function prepareObject(shape: Shape, reading: Reading): ReadKey {
  const fields = shape.fields.map((field): ReadKey => {
    const read = prepareRead(field, shape, reading);
    const toKey = prepareValue(field, 0, reading);
    return (row, request) => {
      if (isObject(row) && !(row instanceof Error)) return toKey(read(row, request), request);
      throw new Error(`Expected a ${shape.typeName}, but got ${kindOf(row)}.`);
    };
  });
  if (fields.length === 1) return fields[0]!;
  return (row, request) => keysOfEach(fields, (read) => read(row, request));
}

function prepareValue(field: ShapeField, level: number, reading: Reading): ReadKey {
  const { nullableByDepth, leaf, shape, property } = field;
  let present: ReadKey;
  if (level < nullableByDepth.length - 1) {
    const item = prepareValue(field, level + 1, reading);
    present = (list, request) => keysOfEach(list as Iterable<unknown>, (it) => item(it, request));
  } else if (leaf) {
    present = prepareLeaf(leaf, prepareLeafKey(reading, property, leaf));
  } else {
    // No key holds an interface or a union, so such a value is never compared with a row's.
    present = shape!.variants ? (value): string => toJson(value) : prepareObject(shape!, reading);
  }
  // Created once, since every row of an ordered batch may lack its key.
  let missing: Error | undefined;
  const toKey: ReadKey = (value, request) => {
    if (value === null) return null;
    if (typeof value === "object" && isPromiseLike(value)) return later(value, request);
    if (value !== undefined) return present(value, request);
    if (reading.isSent) return "\0absent";
    if (reading.isExact && nullableByDepth[level]) return null;
    throw (missing ??= new Error(`It has no "${property}".`));
  };
  const later: ReadKey = (value, request) => andThen(value, (settled) => toKey(settled, request));
  return toKey;
}

function prepareLeaf(leaf: GraphQLLeafType, toKey: ToKey): ToKey {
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

function prepareRead(field: ShapeField, { typeName }: Shape, reading: Reading): ReadField {
  const { name, property, nodes } = field;
  if (reading.isSent) return fieldReader(name);
  const chain = reading.isExact ? field.chain : undefined;
  const resolve: Resolve =
    field.resolve ??
    (name === property ? defaultFieldResolver : (row): unknown => (row as Row)[property]);

  const call: ReadField = (root, { context, info: outer }) => {
    const parentType = outer.schema.getType(typeName) as GraphQLObjectType;
    const returnType = parentType.getFields()[name]!.type;
    const path = { prev: { ...outer.path }, key: name, typename: typeName };
    const info = { ...outer, fieldName: name, fieldNodes: nodes, parentType, returnType, path };
    if (chain) return chain({ root, args: {}, context, info }, resolve);
    return resolve(root, {}, context, info);
  };
  if (chain ?? field.resolve) return call;
  return (row, request) => {
    const value = row[property];
    return typeof value === "function" ? call(row, request) : value;
  };
}
