import { nextPosition } from "../schema/type-graphql/reader";
import { kindOf } from "../common/instances";
import {
  assertDeclarationOptions,
  assertPropertyMap,
  batchOptionNames,
} from "../model/declaration-options";
import type { BatchResult, ResultOf } from "../model/batch-results";
import type { Nullability } from "../model/declarations";
import type { BatchOptions, PropertyMap } from "../model/relations";
import {
  decorator,
  parameterDecorator,
  type ArgumentDecorator,
  type FieldDecorator,
} from "./record";

export interface BatchResolverOptions<
  Match extends PropertyMap | undefined = PropertyMap | undefined,
  Nullable extends Nullability = Nullability,
> extends BatchOptions {
  /**
   * The property by which the rows, in any order, are given to their parents. It is compared with
   * the one that `@Roots` names, or else with the parent's key. `{ sku: "productSku" }` names both
   * sides, the parent's first. Without it, return a result for each parent, in order, or a `Map`.
   */
  readonly match?: Match;
  /** The field's name. By default it is the method's. */
  readonly name?: string;
  /** As in `@FieldResolver`, like the next three. */
  readonly nullable?: Nullable;
  readonly description?: string;
  readonly deprecationReason?: string;
  readonly complexity?: number | ((estimate: never) => number | void);
}

/** As `@FieldResolver`, but called once for all the parents that one level of a request reaches. */
export function BatchResolver<
  Reference,
  const Match extends PropertyMap | undefined = undefined,
  const Nullable extends Nullability = false,
>(
  type: () => Reference,
  options: BatchResolverOptions<Match, Nullable> = {},
): (
  target: object,
  method: string,
  descriptor: {
    value?: (
      ...parameters: never[]
    ) => BatchResult<
      | ResultOf<Reference, Nullable extends boolean ? never : null | undefined>
      | (Nullable extends false | "items" ? never : null)
      | (Reference extends readonly unknown[]
          ? undefined
          : Nullable extends false
            ? never
            : undefined),
      NoInfer<Match>
    >;
  },
) => void {
  if (typeof type !== "function") {
    throw new TypeError(
      `@BatchResolver takes the field's type first, as in @BatchResolver(() => [Review]), but got ${kindOf(type)}.`,
    );
  }
  const names = ["match", "name", "nullable", "description", "deprecationReason", "complexity"];
  assertDeclarationOptions(options, [...names, ...batchOptionNames], "@BatchResolver");
  return decorator("@BatchResolver", ({ batchResolvers }, decorated) => {
    const property = decorated.property!;
    batchResolvers.push({ ...options, ...decorated, property, type, position: nextPosition() });
  });
}

/** Gives a batch resolver's parameter the parents, or one property of each, without duplicates. */
export function Roots(property?: string): ArgumentDecorator {
  assertDeclarationOptions({ property }, ["property"], "@Roots");
  return parameterDecorator("@Roots", { kind: "roots", property });
}

/** Gives a resolver's parameter the `Page` that is asked for, where its field returns a connection. */
export function PageArgs(): ArgumentDecorator {
  return parameterDecorator("@PageArgs", { kind: "page" });
}

/**
 * Fills an entity field from a property of the row, which need not be a field. A compound key is
 * `{ sku: "productSku", region: "region" }`, with the entity's fields on the left.
 */
export function ForeignKey(properties: PropertyMap): FieldDecorator {
  assertPropertyMap(properties, "@ForeignKey");
  return decorator("@ForeignKey", ({ foreignKeys }, decorated) =>
    foreignKeys.push({ ...decorated, properties }),
  );
}
