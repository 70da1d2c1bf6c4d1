// The option `match` of a batch resolver: its rows come in any order, and are grouped by key.
import { isSpecifiedScalarType } from "graphql";
import { isObject, kindOf } from "../common/instances";
import { asError } from "../common/errors";
import { joinIdentities, prepareStoredLeaf } from "../entities/identity";
import { memberByProperty, type Member, type TypeDeclaration } from "../model/declarations";
import type { BatchDeclaration } from "../model/relations";
import { originOf } from "../model/user-resolvers";
import { nodeTypeOf } from "../schema/collect/connections";
import type { Draft } from "../schema/draft";
import { propertyReader } from "../common/receivers";
import type { Read } from "./roots";

/** Returns a parent's result, by its slot or its key. */
export type Find = (slot: number, key: unknown) => unknown;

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

export function returnsList({ nullableByDepth, connection }: Member): boolean {
  return nullableByDepth!.length > 1 || connection !== undefined;
}

export class RowMatcher {
  /** Reads a parent's key, which is null if no row can match it. */
  readonly parent: Read;
  private readonly row: Read;
  private readonly label: string;
  private readonly origin: string;
  private readonly isList: boolean;

  constructor(
    private readonly type: TypeDeclaration,
    private readonly field: Member,
    pairs: readonly [parent: string, row: string][],
    parentReader: (property: string) => Read,
  ) {
    const parts = pairs.map(([ofParent, ofRow]) => {
      const identify = this.keyIdentifier(ofParent);
      const [readParent, readRow] = [parentReader(ofParent), this.rowReader(ofRow)];
      return {
        parent: (parent: unknown) => identify(readParent(parent)),
        row: (row: unknown) => identify(readRow(row)),
      };
    });
    this.parent = combined(parts.map((it) => it.parent));
    this.row = combined(parts.map((it) => it.row));
    this.label = pairs.map(([, ofRow]) => `"${ofRow}"`).join(" and ");
    this.origin = originOf(field);
    this.isList = returnsList(field);
  }

  /** If there is one item per parent, as from DataLoader's `loadMany`, an Error fails only its parent. */
  match(items: readonly unknown[], distinct: readonly unknown[]): Find {
    if (!this.isOnePerParent(items, distinct)) return this.group(items);
    const find = this.group(items.filter((item) => !(item instanceof Error)).flat());
    return (slot, key) => (items[slot] instanceof Error ? items[slot] : find(slot, key));
  }

  private isOnePerParent(items: readonly unknown[], distinct: readonly unknown[]): boolean {
    if (items.length !== distinct.length) return false;
    if (!items.some((item) => item instanceof Error || Array.isArray(item))) return false;
    const { parent, row } = this;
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
    const { row: identify, label } = this;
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

/** As in SQL, a key with a null in it matches nothing. */
function combined(parts: readonly Read[]): Read {
  if (parts.length === 1) return parts[0]!;
  return (value) => {
    const identities = parts.map((identify) => identify(value));
    return identities.includes(null) ? null : joinIdentities(identities);
  };
}

/** 7, 7n and "7" are one id, and so are two Dates or ObjectIds that read the same. */
export function identityOf(value: unknown): unknown {
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return null;
  if (!isObject(value)) return String(value);
  if (value instanceof Uint8Array) return `\0${Buffer.from(value).toString("hex")}`;
  const json: unknown =
    typeof value.toJSON === "function" ? (value.toJSON as () => unknown)() : null;
  return typeof json === "string" ? json : value;
}
