// One call of a batch resolver: the distinct parents go in, and a result comes out for each parent.
import type { GraphQLResolveInfo } from "graphql";
import { isObject, kindOf, type Row } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";
import { settleEach } from "../common/settle-each";
import { asError } from "../common/errors";
import { joinIdentities } from "../entities/identity";
import { memberByProperty, type Member, type TypeDeclaration } from "../model/declarations";
import { originOf, type Load, type Resolve } from "../model/user-resolvers";
import type { Draft } from "../schema/draft";
import { propertyReader, receiverOf } from "../common/receivers";
import { rootReader, watchRoots, type Read } from "./roots";
import { identityOf, matchedProperties, returnsList, RowMatcher, type Find } from "./row-matcher";

export class BatchResolver {
  private readonly origin: string;
  private readonly isList: boolean;
  private readonly convert: Read | undefined;
  /** Two parents with the same identity look the same to the resolver. */
  private readonly identifyParent: Read;
  /** Reads the key of a returned Map. */
  private readonly readFirstRoot: Read;
  private readonly matcher: RowMatcher | undefined;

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
    this.isList = returnsList(field);
    this.convert = takesParents && type.class ? receiverOf(type.class) : undefined;
    this.readFirstRoot = rootReader(type, batch.roots[0]);

    const readers = properties.map((it) => this.parentReader(it));
    this.identifyParent = (parent) => {
      if (readers.length === 1 && !takesParents) return identityOf(readers[0]!(parent));
      const parts = readers.map((read) => identityOf(read(parent)));
      return takesParents || parts.some(isObject) ? parent : joinIdentities(parts);
    };

    const pairs = matchedProperties(batch, type, draft) ?? [];
    if (pairs.length > 0)
      this.matcher = new RowMatcher(type, field, pairs, (it) => this.parentReader(it));
  }

  readonly load: Load = (parents, args, context, info) => {
    const distinct: unknown[] = [];
    const slots = new Map<unknown, number>();
    const keys: unknown[] = [];
    // For each parent: its index in `distinct`, an Error, or null if no row can match it.
    const parentSlots = parents.map((parent, index) => {
      try {
        if (this.matcher && (keys[index] = this.matcher.parent(parent)) === null) return null;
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
    const isReordered = this.matcher ? undefined : watchRoots(parents);
    return andThen(this.resolve(parents, args, context, info), (result) => {
      if (result instanceof Error) throw result;
      if (result instanceof Map) return this.byKey(result, distinct);
      if (!Array.isArray(result)) {
        throw new Error(
          `${this.origin} is a batch resolver, so it must return a list or a Map, but it returned ${kindOf(result)}.`,
        );
      }
      if (isReordered?.()) {
        throw new Error(
          `${this.origin} reordered its list of roots, so its results cannot be paired with their parents. Sort a copy, or return a Map.`,
        );
      }
      return andThen(settleEach(result), (items) =>
        this.matcher ? this.matcher.match(items, distinct) : this.inOrder(items, distinct.length),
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
}

function isSingleRow(item: unknown): boolean {
  return isObject(item) && !(item instanceof Error) && !(Symbol.iterator in item);
}
