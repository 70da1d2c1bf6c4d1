// The identity of a row that a batch returned: its key, as the key's fields would resolve it.
import { defaultFieldResolver, type GraphQLObjectType, type GraphQLResolveInfo } from "graphql";
import { isObject, kindOf, type Row } from "../common/instances";
import { andThen, isPromiseLike } from "../common/promises";
import type { Resolve } from "../model/user-resolvers";
import { joinIdentities, prepareStoredLeaf } from "./identity";
import type { ReferenceResolverPlan, Shape, ShapeField } from "./plan";

/** Returns an identity or a promise of one. Throws or rejects if a part of the key is missing. */
export type IdentifyRow = (row: unknown, context: unknown, info: GraphQLResolveInfo) => unknown;

/**
 * With `fully`, the fields' middleware runs too, and a nullable field that is missing counts as null.
 * That is exact, but middleware is slow and mostly leaves keys alone, and a missing field is mostly one
 * that the query did not select.
 */
export function prepareIdentifyRow(
  shape: Shape,
  { typeOf }: ReferenceResolverPlan,
  fully: boolean,
): IdentifyRow {
  const common = prepareObject(shape, fully);
  const types = [...(shape.variants?.values() ?? [shape])];
  const isPlain = ({ fields }: Shape): boolean =>
    fields.every((it, at) => !it.resolve && it.property === shape.fields[at]?.property);
  if (!typeOf || (!fully && types.every(isPlain))) return common;
  // An interface's resolver returns rows of several types, and each reads its key in its own way.
  const byType = new Map(types.map((type) => [type.typeName, prepareObject(type, fully)]));
  return (row, context, info) =>
    andThen(typeOf(row as Row, context, info), (name) => byType.get(name)?.(row, context, info));
}

/** Whether `fully` can change the result. */
export function dependsOnFullRead({ fields, variants }: Shape): boolean {
  return (
    fields.some(
      ({ chain, nullableByDepth, shape }) =>
        chain ?? (nullableByDepth[0]! || (shape && dependsOnFullRead(shape))),
    ) || [...(variants?.values() ?? [])].some(dependsOnFullRead)
  );
}

function prepareObject(shape: Shape, fully: boolean): IdentifyRow {
  const fields = shape.fields.map((field): IdentifyRow => {
    const read = prepareRead(field, shape, fully);
    const identify = prepareValue(field, 0, fully);
    return (row, context, info) => identify(read(row as Row, context, info), context, info);
  });
  const identifyAll: IdentifyRow = (row, context, info) =>
    joinEach(fields, (field) => field(row, context, info));
  const identify = fields.length === 1 ? fields[0]! : identifyAll;
  return (row, context, info) => {
    if (!isObject(row)) throw new Error(`Expected a ${shape.typeName}, but got ${kindOf(row)}.`);
    return identify(row, context, info);
  };
}

function prepareValue(field: ShapeField, level: number, fully: boolean): IdentifyRow {
  let present: IdentifyRow;
  if (level < field.nullableByDepth.length - 1) {
    const item = prepareValue(field, level + 1, fully);
    present = (list, context, info) =>
      joinEach(list as Iterable<unknown>, (value) => item(value, context, info));
  } else {
    present = field.leaf ? prepareStoredLeaf(field.leaf) : prepareObject(field.shape!, fully);
  }
  const mayBeMissing = fully && field.nullableByDepth[level];
  // Created once, since every row of an ordered batch may lack its key.
  let missing: Error | undefined;
  const identify: IdentifyRow = (value, context, info) => {
    if (value === undefined && !mayBeMissing)
      throw (missing ??= new Error(`The row has no ${field.property}.`));
    if (value === null || value === undefined) return null;
    if (typeof value !== "object" || !isPromiseLike(value)) return present(value, context, info);
    return identifyLater(value, context, info);
  };
  const identifyLater: IdentifyRow = (value, context, info) =>
    andThen(value, (settled) => identify(settled, context, info));
  return identify;
}

function joinEach<Item>(items: Iterable<Item>, identify: (item: Item) => unknown): unknown {
  const parts: unknown[] = [];
  try {
    for (const item of items) parts.push(identify(item));
  } catch (error) {
    void Promise.allSettled(parts); // An earlier part may still reject.
    throw error;
  }
  return parts.some(isPromiseLike)
    ? Promise.all(parts).then(joinIdentities)
    : joinIdentities(parts);
}

function prepareRead(
  field: ShapeField,
  { typeName }: Shape,
  fully: boolean,
): (row: Row, context: unknown, info: GraphQLResolveInfo) => unknown {
  const { name, property, nodes } = field;
  const chain = fully ? field.chain : undefined;
  const resolve: Resolve =
    field.resolve ??
    (name === property ? defaultFieldResolver : (row): unknown => (row as Row)[property]);

  const call = (root: Row, context: unknown, outer: GraphQLResolveInfo): unknown => {
    const parentType = outer.schema.getType(typeName) as GraphQLObjectType;
    const info: GraphQLResolveInfo = {
      ...outer,
      fieldName: name,
      fieldNodes: nodes,
      parentType,
      returnType: parentType.getFields()[name]!.type,
      path: { prev: { ...outer.path }, key: name, typename: typeName },
    };
    return chain
      ? chain({ root, args: {}, context, info }, resolve)
      : resolve(root, {}, context, info);
  };
  if (chain ?? field.resolve) return call;
  return (row, context, info) => {
    const value = row[property];
    return typeof value === "function" ? call(row, context, info) : value;
  };
}
