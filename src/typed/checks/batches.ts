// What batch resolvers and reference resolvers return.
import type { Class } from "../../common/classes";
import type { Output, OutputFaults } from "./outputs";
import type { List, Meaning } from "./references";
import type { PageSource } from "../../model/relations";
import type { MappedProperties, NameFaults } from "./names";
import type { RowOf } from "./rows";
import type { Report } from "./verdict";

/** With `Match`, one flat list of rows. Without it, a list or `Map` of a result for each parent. */
export type CheckBatch<Given, Reference, Nullable, Match> = [Match] extends [undefined]
  ? Report<
      ResultsFaults<Awaited<Given>, Reference, Nullable>,
      Given,
      Output<Reference, Nullable>[] | Map<unknown, Output<Reference, Nullable>>
    >
  : Report<
      | OutputFaults<Given, ItemOf<Reference>[], "items">
      | MatchFaults<Awaited<Given>, MappedProperties<NonNullable<Match>>>,
      Given,
      Output<ItemOf<Reference>, false>[]
    >;

type ItemOf<Reference> = Meaning<Reference> extends List<infer Item> ? Item : Reference;

type ResultsFaults<Given, Reference, Nullable> = unknown extends Given
  ? never
  : Given extends ReadonlyMap<unknown, infer Result> | readonly (infer Result)[]
    ? OutputFaults<
        // A parent without a result gets an empty list.
        Meaning<Reference> extends List<unknown> ? Exclude<Awaited<Result>, undefined> : Result,
        Reference,
        Nullable
      >
    : "one value, where one for each parent is needed";

type MatchFaults<Given, Name> = Given extends readonly (infer Row)[] | PageSource<infer Row>
  ? NameFaults<Exclude<Awaited<Row>, Error | null | undefined>, Name>
  : never;

/**
 * `Entity` is `unknown` where the compiler cannot see it. A row that is not matched by its key may
 * leave out its `id`.
 */
export type CheckReferenceResolver<Given, Entity, Batch> = Report<
  Exclude<
    Batch extends false
      ? OutputFaults<Given, EntityClass<Entity>, true>
      : OutputFaults<Given, EntityClass<Entity>[], "items">,
    Batch extends true ? never : "the row lacks id"
  >,
  Given,
  Batch extends false ? RowOf<Entity> | null : RowOf<Entity>[]
>;

type EntityClass<Entity> = Class<unknown extends Entity ? object : Entity>;
