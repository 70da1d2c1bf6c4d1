import type { GraphQLCompositeType, GraphQLResolveInfo } from "graphql";
import type { Resolve, ResolverData } from "../model/user-resolvers";
import { isObject, kindOf, noArguments, type Row } from "../common/instances";
import { andThen, isPromiseLike, orElse, type MaybePromise } from "../common/promises";
import { handleRejections } from "../common/rejections";
import { didYouMean } from "../common/suggestions";
import { applyCacheHints } from "../caching/cache-hints";
import { cacheTagsOf } from "../caching/cache-tags";
import { asError } from "../common/errors";
import { badRepresentation } from "./errors";
import { load } from "../batching/loader";
import { Wait } from "../batching/wait";
import { overlay } from "./overlay";
import type { ReferenceGuard, ReferenceResolverPlan } from "./plan";
import type { PreparedEntity, PreparedKey } from "./prepared-entity";
import { settleEach } from "../common/settle-each";
import { referenceInfo } from "./reference-info";
import type { TypeMarks } from "./type-marks";

export interface Entities {
  readonly byName: ReadonlyMap<unknown, PreparedEntity>;
  readonly marks: TypeMarks;
}

/** The representations that use the same key of the same type. */
interface Group {
  readonly key: PreparedKey;
  readonly indexes: number[];
}

/**
 * One call of `_entities`. Each entry ends as an entity, null or an Error, or as a promise of one.
 * Such a promise never rejects, because nothing may be listening to it while a batch is awaited.
 */
export class EntitiesRequest {
  private readonly references: Row[];
  private readonly results: unknown[];
  private readonly groups = new Map<PreparedKey, Group>();

  constructor(
    private readonly entities: Entities,
    private readonly representations: readonly unknown[],
    readonly context: unknown,
    readonly info: GraphQLResolveInfo,
  ) {
    this.references = new Array<Row>(representations.length);
    this.results = new Array<unknown>(representations.length);
  }

  run(): MaybePromise<unknown[]> {
    this.groupByKey();
    if ("cacheControl" in this.info) applyCacheHints(this.info, this.requestedTypes());
    return this.runGroups();
  }

  /** For a field other than `_entities`, whose cache hint is its own. No entry is a promise. */
  loadAll(): MaybePromise<readonly unknown[]> {
    this.groupByKey();
    return andThen(this.runGroups(), settleEach);
  }

  private runGroups(): MaybePromise<unknown[]> {
    const { groups, results } = this;
    if (groups.size === 1) return this.runGroup(groups.values().next().value!);
    // A group's rows may have to wait for the other groups.
    const lists = [...groups.values()].map((group) =>
      andThen(this.runGroup(group), () => group.indexes.map((index) => results[index])),
    );
    return andThen(settleEach(lists), () => results);
  }

  private groupByKey(): void {
    let group: Group | undefined;
    for (let index = 0; index < this.representations.length; index++) {
      try {
        const representation = this.representations[index];
        const entity = this.entityOf(representation, group?.key.entity);
        const key = entity.keys[entity.chooseKey(representation as Row)]!;
        this.references[index] = key.resolver
          ? entity.decode(representation as Row)
          : entity.fill(representation as Row, entity.instantiate());
        if (group?.key !== key) {
          group = this.groups.get(key) ?? { key, indexes: [] };
          this.groups.set(key, group);
        }
        group.indexes.push(index);
      } catch (error) {
        this.results[index] = asError(error);
      }
    }
  }

  private entityOf(representation: unknown, previous: PreparedEntity | undefined): PreparedEntity {
    if (!isObject(representation) || Array.isArray(representation)) {
      throw badRepresentation(
        `Expected a representation to be an object with a __typename, but got ${kindOf(representation)}.`,
      );
    }
    const name = representation.__typename;
    const entity = previous && previous.name === name ? previous : this.entities.byName.get(name);
    if (entity) return entity;
    const expected = "Expected __typename to name an entity that this subgraph resolves";
    if (typeof name !== "string" || !/^\w{1,100}$/.test(name)) {
      throw badRepresentation(`${expected}, but got ${kindOf(name)}.`);
    }
    const known = [...this.entities.byName.keys()] as string[];
    const hint = known.length <= 10 ? ` It resolves ${known.join(", ")}.` : "";
    throw badRepresentation(
      `${expected}, but got "${name}".${hint && (didYouMean(name, known) || hint)}`,
    );
  }

  private requestedTypes(): Set<GraphQLCompositeType> {
    const types = [...this.groups.keys()].flatMap(({ entity }): readonly GraphQLCompositeType[] => {
      const { type } = entity.plan;
      if (!entity.plan.isInterface) return [type];
      // The hint must be set before the object types are known, so it has to suit them all.
      return this.info.schema.getPossibleTypes(this.info.schema.getType(type.name) as never);
    });
    return new Set(types);
  }

  /** Stores the group's results, and gives all the results. */
  private runGroup(group: Group): MaybePromise<unknown[]> {
    const { key, indexes } = group;
    const { authorize } = key.entity.plan;
    // The loader never rejects, so this is spared a promise.
    if (key.batch && !authorize) return this.runBatch(group);
    const run = (): MaybePromise<unknown[]> =>
      key.batch ? this.runBatch(group) : this.runEach(group);
    return orElse(
      () => andThen(authorize?.(this.context, this.info), run),
      (thrown) => {
        const error = asError(thrown);
        for (const index of indexes) this.results[index] = error;
        return this.results;
      },
    );
  }

  private runBatch({ key, indexes }: Group): MaybePromise<unknown[]> {
    const { context, representations, references, results } = this;
    const info = referenceInfo(this.info, key.entity.name);
    return andThen(
      load(key.batch!, indexes, { context, info, representations, references }),
      (rows) => {
        indexes.forEach((index, at) => (results[index] = this.toResult(rows[at], key, index)));
        return results;
      },
    );
  }

  private runEach({ key, indexes }: Group): unknown[] {
    const { entity, resolver } = key;
    if (!resolver && entity.plan.isInterface) {
      throw new Error(
        `The interface ${entity.name} needs a reference resolver, to determine each entity's object type.`,
      );
    }
    const info = resolver ? referenceInfo(this.info, entity.name) : this.info;
    const wait = resolver?.chain && new Wait();
    let isStarting = true;
    // The calls that middleware held back start together, so that a DataLoader still gets them all.
    const last: Resolve = (...request) =>
      isStarting
        ? resolver!.resolve(...request)
        : wait!.forAll().then(() => resolver!.resolve(...request));
    for (const index of indexes) {
      const reference = this.references[index]!;
      try {
        if (!resolver) this.results[index] = this.entities.marks.mark(reference, entity.name);
        else {
          const value = wait
            ? wait.through((next) => resolver.chain!(this.dataFor(reference, info), next), last)
            : resolver.resolve(reference, noArguments, this.context, info);
          this.results[index] = this.toResult(value, key, index);
        }
      } catch (error) {
        this.results[index] = asError(error);
      }
    }
    isStarting = false;
    return this.results;
  }

  private dataFor(root: unknown, info = this.info): ResolverData {
    return { root, args: {}, context: this.context, info };
  }

  /** Turns a resolver's value for one entry into that entry's result. It never throws. */
  private toResult(value: unknown, key: PreparedKey, index: number): unknown {
    try {
      if (value === null || value === undefined) return null;
      if (isPromiseLike(value)) return this.toResultLater(value, key, index);
      if (value instanceof Error) return value;
      if (!isObject(value) || Array.isArray(value)) throw invalidRowError(value, key.resolver!);
      return key.resolver!.typeOf
        ? this.toResultOfInterface(value, key, index)
        : this.toEntity(value, key.entity, this.references[index]!);
    } catch (error) {
      handleRejections(value);
      return asError(error);
    }
  }

  private toResultLater(value: PromiseLike<unknown>, key: PreparedKey, index: number): unknown {
    return Promise.resolve(value).then((row) => this.toResult(row, key, index), asError);
  }

  private toResultOfInterface(row: Row, key: PreparedKey, index: number): unknown {
    const { typeOf } = key.resolver!;
    const result = andThen(typeOf!(row, this.context, this.info), (name) =>
      this.toEntityOfType(name, row, key, index),
    );
    // The row has to wait for its type or its guards, or is dropped.
    if (result === null || isPromiseLike(result)) handleRejections(row);
    return isPromiseLike(result) ? result.then(undefined, asError) : result;
  }

  /** Authorizes a row from an interface's resolver as the object type that it turned out to be. */
  private toEntityOfType(
    typeName: string,
    row: Row,
    key: PreparedKey,
    index: number,
  ): MaybePromise<Row | null> {
    if (!key.entity.plan.isInterface && typeName !== key.entity.name) return null;
    const entity = this.entities.byName.get(typeName);
    if (!entity)
      throw new Error(
        `${key.resolver!.origin} returned a ${typeName}, which is not an entity of this subgraph.`,
      );
    return andThen(entity.plan.authorize?.(this.context, this.info), () => {
      const reference = entity.decode(this.representations[index] as Row);
      const guards = key.resolver!.guardsByType?.get(typeName) ?? [];
      const allowed = guards.reduce<MaybePromise<Row | null>>(
        (earlier, guard) => andThen(earlier, (it) => it && this.runGuard(guard, reference, it)),
        row,
      );
      return andThen(allowed, (it) => it && this.toEntity(it, entity, reference));
    });
  }

  /** Runs a guard as if its own resolver had found the row. Its middleware may replace the row. */
  private runGuard(
    { chain, batch }: ReferenceGuard,
    reference: Row,
    row: Row,
  ): MaybePromise<Row | null> {
    const result = batch
      ? chain(this.dataFor([reference]), () => [row])
      : chain(this.dataFor(reference), () => row);
    return andThen(result, (given) =>
      andThen(batch && Array.isArray(given) ? (given[0] as unknown) : given, (found) => {
        if (found instanceof Error) throw found;
        return isObject(found) ? found : null;
      }),
    );
  }

  private toEntity(row: Row, { name, plan }: PreparedEntity, reference: Row): Row {
    plan.assertRow?.(row);
    const entity = this.entities.marks.mark(
      plan.required ? overlay(row, reference, plan.required) : row,
      name,
    );
    if (entity !== row) cacheTagsOf(this.info)?.copyTags(row, entity);
    return entity;
  }
}

function invalidRowError(value: unknown, { origin, batch }: ReferenceResolverPlan): Error {
  const remedy =
    Array.isArray(value) && !batch
      ? " It is called for one reference at a time. To load all of them in one call, give it { batch: true }."
      : "";
  return new Error(
    `${origin} must return an object or null for each entity, but returned ${kindOf(value)}.${remedy}`,
  );
}
