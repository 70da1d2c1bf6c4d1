import type { Class } from "../common/classes";
import * as unchecked from "../index";
import type { Nullability } from "../model/declarations";
import type { PropertyMap } from "../model/relations";
import type { CheckBatch, CheckReferenceResolver } from "./checks/batches";
import type { CheckInput, CheckKind } from "./checks/inputs";
import type { CheckForeignKey, MappedProperties, PropertyMapOf, PropertyOf } from "./checks/names";
import type { MemberOf, ParameterOf, ResultOf, Verdict } from "./checks/verdict";

/** The type that is named, or else the class whose static method this is. */
type EntityOf<Named, Target> = unknown extends Named
  ? Target extends Class<infer Instance>
    ? Instance
    : unknown
  : Named;

type OnReferenceResolver<Entity, Batch> = <Target extends object, Name extends string>(
  target: Target,
  name: Name,
  method: PropertyDescriptor,
) => Verdict<
  CheckReferenceResolver<ResultOf<MemberOf<Target, Name>>, EntityOf<Entity, Target>, Batch>
>;

/** Overloads, because a call that names `Entity` infers no other type parameter. */
interface CheckedReferenceResolver {
  <Entity = unknown>(
    options?: unchecked.ReferenceResolverOptions<Entity> & { readonly batch?: false },
  ): OnReferenceResolver<Entity, false>;
  <Entity = unknown>(
    options: unchecked.ReferenceResolverOptions<Entity> & { readonly batch: true },
  ): OnReferenceResolver<Entity, true>;
  <Entity = unknown>(
    options: unchecked.ReferenceResolverOptions<Entity> & { readonly batch: "ordered" },
  ): OnReferenceResolver<Entity, "ordered">;
  <Entity = unknown>(
    options: unchecked.ReferenceResolverOptions<Entity>,
  ): ReturnType<typeof unchecked.ReferenceResolver>;
}

/**
 * Finds the entity for a reference. Goes on a static method of the entity, or in its `@Resolver` class.
 * There, name the entity to have the rows checked: `@ReferenceResolver<Product>()`.
 */
export const ReferenceResolver = unchecked.ReferenceResolver as CheckedReferenceResolver;

/** As `@FieldResolver`, but called once for all the parents that one level of a request reaches. */
export const BatchResolver = unchecked.BatchResolver as <
  Reference,
  const Match extends PropertyMap | undefined = undefined,
  const Nullable extends Nullability | undefined = undefined,
>(
  type: () => Reference,
  options?: unchecked.BatchResolverOptions<Match> & { readonly nullable?: Nullable },
) => <Target extends object, Name extends string>(
  target: Target,
  name: Name,
  method: PropertyDescriptor,
) => Verdict<CheckBatch<ResultOf<MemberOf<Target, Name>>, Reference, Nullable, Match>>;

/**
 * Gives a batch resolver's parameter the parents, or one property of each, without duplicates.
 * Name the parent's type to have the property checked: `@Roots<Product>("id")`.
 */
export const Roots = unchecked.Roots as <Parent = unknown>(
  property?: PropertyOf<NoInfer<Parent>>,
) => <Target extends object, Name extends string, Index extends number>(
  target: Target,
  name: Name,
  index: Index,
) => Verdict<CheckInput<ParameterOf<MemberOf<Target, Name>, Index>, unknown[], false, undefined>>;

/**
 * Fills an entity field from a property of the row, which need not be a field. A compound key is
 * `{ sku: "productSku", region: "region" }`, with the entity's fields on the left. To have it checked, declare
 * the property in the class, or name the row's type: `@ForeignKey<ReviewRow>("productId")`.
 */
export const ForeignKey = unchecked.ForeignKey as <
  Row = unknown,
  const Properties extends PropertyMapOf<Row> = PropertyMapOf<Row>,
>(
  properties: Properties,
) => <Target extends object>(
  target: Target,
  name: string,
  accessor?: PropertyDescriptor,
) => Verdict<unknown extends Row ? CheckForeignKey<Target, MappedProperties<Properties>> : unknown>;

/** A parameter may declare only a part of what it gets, or narrow it to its own rows. */
type OnParameter<Gets> = <Target extends object, Name extends string, Index extends number>(
  target: Target,
  name: Name,
  index: Index,
) => Verdict<CheckKind<ParameterOf<MemberOf<Target, Name>, Index>, Gets>>;

/** Gives a resolver's parameter the `Page` that is asked for, where its field returns a connection. */
export const PageArgs = unchecked.PageArgs as () => OnParameter<unchecked.SortedPage>;

/** Gives a resolver's parameter the `Selection`: what the request needs of the rows that it returns. */
export const Selected = unchecked.Selected as () => OnParameter<unchecked.Selection>;
