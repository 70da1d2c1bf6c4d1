// What the loader needs to know of a `@BatchResolver`.
import { kindOf, type Row } from "../common/instances";
import { propertyReader, receiverOf } from "../common/receivers";
import {
  memberByProperty,
  nodeTypeOf,
  type Member,
  type TypeDeclaration,
} from "../model/declarations";
import { originOf, type Load, type Resolve } from "../model/user-resolvers";
import type { BatchPlan, BatchRequest } from "./batch";
import { identityOf, isComparable, keyOf, prepareLeafKey, type ToKey } from "./keys";
import { load } from "./loader";

/** `pairs` are the properties of `match`. */
export function prepareBatchResolver(
  type: TypeDeclaration,
  field: Member,
  pairs: readonly (readonly [parent: string, row: string])[],
  resolve: Resolve,
): Load {
  const { roots, compareBy, maxBatchSize } = field.userResolver!.batch!;
  const origin = originOf(field);
  const byKey = pairs.length > 0;
  const takesParents = roots.includes(undefined);
  const rowClass = (field.connection ? nodeTypeOf(field.target) : field.target)?.class;

  /** A misspelt or unselected property must not look like a parent that has no rows. */
  const parentKey = (property: string, toKey: ToKey): ToKey => {
    const read = propertyReader(type.class, property);
    const mayBeMissing = memberByProperty(type, property)?.nullableByDepth?.[0];
    return (parent) => {
      const value = read(parent);
      if (value !== undefined || mayBeMissing || property in (parent as object))
        return toKey(value);
      throw new Error(
        `${origin} needs "${property}" of each ${type.name}, but one has no such property. Load it with the ${type.name}, as null if it has no value.`,
      );
    };
  };
  const rowKey = (property: string, toKey: ToKey): ToKey => {
    const read = propertyReader(rowClass, property);
    return (row) => {
      const value = read(row);
      if (value !== undefined) return toKey(value);
      throw new Error(`It is ${kindOf(row)} without it.`);
    };
  };
  const matchedKey = (property: string): ToKey => {
    const scalar = memberByProperty(type, property)?.target?.scalar;
    const toKey = prepareLeafKey({ compareBy, origin }, property, scalar);
    return (value) => {
      const key = value === null || value === undefined ? null : toKey(value);
      if (typeof key === "string" || isComparable(key)) return key;
      throw new Error(
        `${origin} cannot match rows with "${property}" of ${type.name}, because one side holds ${kindOf(value)}. Match by strings, numbers, dates or ids, or return a Map.`,
      );
    };
  };
  const rootKey = (property: string): ToKey => prepareLeafKey({ compareBy, origin }, property);

  const keyOfParent = compound(pairs.map(([it]) => parentKey(it, matchedKey(it))));
  const keyOfRow = compound(pairs.map(([it, ofRow]) => rowKey(ofRow, matchedKey(it))));
  const rootKeys = roots.flatMap((it) => (it === undefined ? [] : parentKey(it, rootKey(it))));
  const keyOfRoots = compound(rootKeys);
  /** Two parents with the same identity look the same to the resolver. */
  const identifyParent = (parent: unknown): unknown => {
    const key = keyOfRoots(parent);
    return takesParents || (Array.isArray(key) && !isComparable(key)) ? parent : identityOf(key);
  };
  const isMatchedByRoots =
    roots.length === pairs.length && pairs.every(([it]) => roots.includes(it));
  const [first] = roots;
  const typedKey = first === undefined ? keyOf : matchedKey(first);
  const mapKey: ToKey = (value) => {
    try {
      return typedKey(value);
    } catch {
      return rootKey(first!)(value); // A Map can be keyed by what no scalar can compare.
    }
  };
  const names = byKey ? pairs.map(([, it]) => it) : [first ?? type.name];
  const otherwise = byKey
    ? ""
    : "Or return a Map, or give it the option `match` to return rows in any order.";

  const plan: BatchPlan<unknown, BatchRequest & { args: Row }> = {
    origin,
    maxBatchSize,
    isList: field.nullableByDepth!.length > 1 || field.connection !== undefined,
    byKey,
    words: { key: names.map((it) => `"${it}"`).join(" and "), item: "parent", otherwise },
    keyOf(parent) {
      const key = keyOfParent(parent);
      // As in SQL, a key with a null in it matches nothing.
      return key === null || (Array.isArray(key) && key.includes(null)) ? undefined : key;
    },
    identityOf: isMatchedByRoots ? undefined : identifyParent,
    rootOf: takesParents && type.class ? receiverOf(type.class) : undefined,
    call: (parents, { args, context, info }) => resolve(parents, args, context, info),
    map: { ofRoot: first === undefined ? keyOf : parentKey(first, mapKey), ofEntry: mapKey },
    keyOfRow: byKey ? keyOfRow : undefined,
  };
  return (parents, args, context, info) => load(plan, parents, { args, context, info });
}

function compound(parts: readonly ToKey[]): ToKey {
  return parts.length === 1 ? parts[0]! : (source) => parts.map((read) => read(source));
}
