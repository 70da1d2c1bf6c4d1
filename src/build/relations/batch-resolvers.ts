// One call of a batch resolver: the distinct parents go in, and a result comes out for each parent.
import { isSpecifiedScalarType, type GraphQLResolveInfo } from "graphql";
import { isObject, kindOf, type Row } from "../../common/instances";
import { andThen, type MaybePromise } from "../../common/promises";
import { settleEach } from "../../entities/settle-each";
import { asError } from "../../entities/errors";
import { joinIdentities, prepareStoredLeaf } from "../../entities/identity";
import { memberByProperty, type Member, type TypeDeclaration } from "../../model/declarations";
import { originOf, type Load, type Resolve } from "../../model/user-resolvers";
import type { BatchDeclaration } from "../../model/relations";
import { nodeTypeOf } from "../collect/connections";
import type { Draft } from "../draft";
import { propertyReader, receiverOf } from "../resolvers/receivers";

type Read = (value: unknown) => unknown;
/** Returns a parent's result, by its slot or its key. */
type Find = (slot: number, key: unknown) => unknown;

/** Pairs a parent's property with a row's. Undefined if `match` is a string and the parent's is ambiguous. */
export function matchedProperties(
  { match, roots }: BatchDeclaration,
  type: TypeDeclaration,
  { entities }: Draft,
): [parent: string, row: string][] | undefined {
  if (typeof match !== "string") return Object.entries(match ?? {});
  const named = new Set(roots.filter((it) => it !== undefined));
  if (named.size === 0) {
    for (const { fieldSet } of entities.get(type)?.keys ?? []) {
      const [only, ...others] = fieldSet.selections;
      if (only?.member && others.length + only.children.length === 0)
        named.add(only.member.property);
    }
    if (!entities.has(type) && memberByProperty(type, "id")) named.add("id");
  }
  return named.size === 1 ? [[[...named][0]!, match]] : undefined;
}

/** Reads the value of `@Roots(property)` for one parent. */
function rootReader(type: TypeDeclaration | undefined, property: string | undefined): Read {
  return property === undefined ? (parent) => parent : propertyReader(type?.class, property);
}

/** A list that was passed to a resolver, and a copy by which to detect that it was reordered. */
type RootsSnapshot = readonly [given: readonly unknown[], copy: readonly unknown[]];

/** Keyed by the list of parents, for calls whose results may be matched by position. */
const snapshotsByCall = new WeakMap<object, RootsSnapshot[]>();

/** Reads the value of `@Roots(property)`. The root of a batch resolver is its list of parents. */
export function prepareRoots(
  type: TypeDeclaration | undefined,
  property: string | undefined,
): (root: unknown) => unknown[] {
  const read = rootReader(type, property);
  return (parents) => {
    const roots = (parents as unknown[]).map((it) => read(it));
    snapshotsByCall.get(parents as object)?.push([roots, [...roots]]);
    return roots;
  };
}

/** A list that was emptied in chunks is not reordered. */
function isReordered([given, copy]: RootsSnapshot): boolean {
  return given.length === copy.length && given.some((it, at) => !Object.is(it, copy[at]));
}

export class BatchResolver {
  private readonly origin: string;
  private readonly isList: boolean;
  private readonly convert: Read | undefined;
  /** Two parents with the same identity look the same to the resolver. */
  private readonly identifyParent: Read;
  /** Reads the key of a returned Map. */
  private readonly readFirstRoot: Read;
  private readonly match: { parent: Read; row: Read; label: string } | undefined;

  constructor(
    private readonly type: TypeDeclaration,
    private readonly field: Member,
    private readonly resolve: Resolve,
    draft: Draft,
  ) {
    const batch = field.userResolver!.batch!;
    const properties = batch.roots.filter((it) => it !== undefined);
    const takesParents = properties.length < batch.roots.length;
    this.origin = originOf(field);
    this.isList = field.nullableByDepth!.length > 1 || field.connection !== undefined;
    this.convert = takesParents && type.class ? receiverOf(type.class) : undefined;
    this.readFirstRoot = rootReader(type, batch.roots[0]);

    const readers = properties.map((it) => this.parentReader(it));
    this.identifyParent = (parent) => {
      if (readers.length === 1 && !takesParents) return identityOf(readers[0]!(parent));
      const parts = readers.map((read) => identityOf(read(parent)));
      return takesParents || parts.some(isObject) ? parent : joinIdentities(parts);
    };

    const pairs = matchedProperties(batch, type, draft) ?? [];
    const parts = pairs.map(([ofParent, ofRow]) => {
      const identify = this.keyIdentifier(ofParent);
      const [readParent, readRow] = [this.parentReader(ofParent), this.rowReader(ofRow)];
      return {
        parent: (parent: unknown) => identify(readParent(parent)),
        row: (row: unknown) => identify(readRow(row)),
      };
    });
    if (parts.length > 0) {
      this.match = {
        parent: combined(parts.map((it) => it.parent)),
        row: combined(parts.map((it) => it.row)),
        label: pairs.map(([, ofRow]) => `"${ofRow}"`).join(" and "),
      };
    }
  }

  readonly load: Load = (parents, args, context, info) => {
    const distinct: unknown[] = [];
    const slots = new Map<unknown, number>();
    const keys: unknown[] = [];
    // For each parent: its index in `distinct`, an Error, or null if no row can match it.
    const parentSlots = parents.map((parent, index) => {
      try {
        if (this.match && (keys[index] = this.match.parent(parent)) === null) return null;
        const identity = this.identifyParent(parent);
        let slot = slots.get(identity);
        if (slot === undefined) {
          slot = distinct.push(this.convert ? this.convert(parent) : parent) - 1;
          slots.set(identity, slot);
        }
        return slot;
      } catch (error) {
        return asError(error);
      }
    });
    return andThen(this.call(distinct, args, context, info), (find) =>
      parentSlots.map((slot, index) => {
        if (slot instanceof Error) return slot;
        const result = slot === null ? undefined : find(slot, keys[index]);
        return result !== undefined ? result : this.isList ? [] : null;
      }),
    );
  };

  private call(
    distinct: unknown[],
    args: Row,
    context: unknown,
    info: GraphQLResolveInfo,
  ): MaybePromise<Find> {
    if (distinct.length === 0) return () => undefined;
    const parents = [...distinct];
    const snapshots: RootsSnapshot[] = [];
    if (!this.match) snapshotsByCall.set(parents, snapshots);
    return andThen(this.resolve(parents, args, context, info), (result) => {
      if (result instanceof Error) throw result;
      if (result instanceof Map) return this.byKey(result, distinct);
      if (!Array.isArray(result)) {
        throw new Error(
          `${this.origin} is a batch resolver, so it must return a list or a Map, but it returned ${kindOf(result)}.`,
        );
      }
      if (snapshots.some(isReordered)) {
        throw new Error(
          `${this.origin} reordered its list of roots, so its results cannot be paired with their parents. Sort a copy, or return a Map.`,
        );
      }
      return andThen(settleEach(result), (items) =>
        this.match ? this.byMatch(items, distinct) : this.inOrder(items, distinct.length),
      );
    });
  }

  private byKey(results: Map<unknown, unknown>, distinct: readonly unknown[]): MaybePromise<Find> {
    const keys = [...results.keys()];
    const takesParents = this.field.userResolver!.batch!.roots[0] === undefined;
    if (takesParents && keys.length > 0 && isObject(distinct[0]) && !keys.some(isObject)) {
      throw new Error(
        `${this.origin} takes whole parents, so its Map must be keyed by them, but a key is ${kindOf(keys[0])}. To key it by a property, take that first, as in @Roots("id").`,
      );
    }
    return andThen(settleEach([...results.values()]), (values): Find => {
      const byKey = new Map(keys.map((key, at) => [identityOf(key), values[at]]));
      return (slot) => byKey.get(identityOf(this.readFirstRoot(distinct[slot])));
    });
  }

  private inOrder(results: readonly unknown[], expected: number): Find {
    if (this.isList && results.length === expected && results.every(isSingleRow)) {
      throw new Error(
        `${this.origin} returned one flat list of rows, but ${this.field.coordinate} needs a list for each parent. To have the rows grouped, give it the option \`match\`.`,
      );
    }
    if (results.length === expected) return (slot) => results[slot];
    throw new Error(
      `${this.origin} returned ${results.length} results for ${expected} parents. Return one for each, in their order, or a Map. To return rows in any order, give it the option \`match\`.`,
    );
  }

  /** If there is one item per parent, as from DataLoader's `loadMany`, an Error fails only its parent. */
  private byMatch(items: readonly unknown[], distinct: readonly unknown[]): Find {
    if (!this.isOnePerParent(items, distinct)) return this.group(items);
    const find = this.group(items.filter((item) => !(item instanceof Error)).flat());
    return (slot, key) => (items[slot] instanceof Error ? items[slot] : find(slot, key));
  }

  private isOnePerParent(items: readonly unknown[], distinct: readonly unknown[]): boolean {
    if (items.length !== distinct.length) return false;
    if (!items.some((item) => item instanceof Error || Array.isArray(item))) return false;
    const { parent, row } = this.match!;
    return items.every((item, slot) => {
      if (item === null || item === undefined) return true;
      const isOwn = (it: unknown): boolean => {
        try {
          return row(it) === parent(distinct[slot]);
        } catch {
          return item instanceof Error;
        }
      };
      if (item instanceof Error) return isOwn(item);
      // In a flat list, an Error may stand for one more row of the parent before it.
      return this.isList ? Array.isArray(item) && item.every(isOwn) : isOwn(item);
    });
  }

  private group(rows: readonly unknown[]): Find {
    const { row: identify, label } = this.match!;
    const groups = new Map<unknown, unknown[]>();
    const errors = new Map<unknown, Error>();
    // A row whose key cannot be read may belong in any list, or be any missing row.
    let unmatched: Error | undefined;
    let lastKey: unknown;
    let group: unknown[] = [];
    for (const row of rows) {
      if (row === null || row === undefined) continue;
      try {
        const key = identify(row);
        if (row instanceof Error) errors.set(key, row);
        // One parent's rows mostly come together.
        else if (key === lastKey) group.push(row);
        else {
          lastKey = key;
          group = groups.get(key) ?? [];
          group.push(row);
          groups.set(key, group);
        }
      } catch (error) {
        unmatched ??= row instanceof Error ? row : asError(error);
      }
    }
    if (this.isList) return (_slot, key) => errors.get(key) ?? unmatched ?? groups.get(key);
    return (_slot, key) => {
      const found = groups.get(key);
      if (!found?.some((row) => row !== found[0]))
        return errors.get(key) ?? found?.[0] ?? unmatched;
      return new Error(
        `${this.origin} returned two rows with the same ${label}, but ${this.field.coordinate} is not a list. Return at most one row for each parent.`,
      );
    };
  }

  /** A misspelt or unselected property must not look like a parent that has no rows. */
  private parentReader(property: string): Read {
    const read = propertyReader(this.type.class, property);
    if (memberByProperty(this.type, property)?.nullableByDepth?.[0]) return read;
    return (parent) => {
      const value = read(parent);
      if (value !== undefined || property in (parent as object)) return value;
      throw new Error(
        `${this.origin} needs "${property}" of each ${this.type.name}, but one has no such property. Load it with the ${this.type.name}, as null if it has no value.`,
      );
    };
  }

  private rowReader(property: string): Read {
    const { connection, target } = this.field;
    const read = propertyReader((connection ? nodeTypeOf(target) : target)?.class, property);
    return (row) => {
      const value = read(row);
      if (value !== undefined) return value;
      throw new Error(
        `${this.origin} matches rows by "${property}", but returned ${kindOf(row)} without it. Return one flat list of rows that have it.`,
      );
    };
  }

  /** A custom scalar says which of its values are the same. */
  private keyIdentifier(property: string): Read {
    const scalar = memberByProperty(this.type, property)?.target?.scalar;
    const identify =
      scalar && !isSpecifiedScalarType(scalar) ? prepareStoredLeaf(scalar) : identityOf;
    return (value) => {
      const identity = value === null || value === undefined ? null : identify(value);
      if (!isObject(identity)) return identity;
      throw new Error(
        `${this.origin} cannot match rows with "${property}" of ${this.type.name}, because one side holds ${kindOf(value)}. Match by strings, numbers, dates or ids, or return a Map.`,
      );
    };
  }
}

function isSingleRow(item: unknown): boolean {
  return isObject(item) && !(item instanceof Error) && !(Symbol.iterator in item);
}

/** As in SQL, a key with a null in it matches nothing. */
function combined(parts: readonly Read[]): Read {
  if (parts.length === 1) return parts[0]!;
  return (value) => {
    const identities = parts.map((identify) => identify(value));
    return identities.includes(null) ? null : joinIdentities(identities);
  };
}

/** 7, 7n and "7" are one id, and so are two Dates or ObjectIds that read the same. */
function identityOf(value: unknown): unknown {
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return null;
  if (!isObject(value)) return String(value);
  if (value instanceof Uint8Array) return `\0${Buffer.from(value).toString("hex")}`;
  const json: unknown =
    typeof value.toJSON === "function" ? (value.toJSON as () => unknown)() : null;
  return typeof json === "string" ? json : value;
}
