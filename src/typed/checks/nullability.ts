// The type-level twin of schema/collect/nullability.ts.

/**
 * Tells the checks about options of the build, which the compiler cannot see. If yours has
 * `nullableByDefault`, write:
 *
 *     declare module "subgraft/typed" {
 *       interface TypedSettings { nullableByDefault: true }
 *     }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Users add to it.
export interface TypedSettings {}

/** Whether the outermost level may be null. It is `boolean` if the option's value is not known. */
export type IsNullable<Nullable> = Nullable extends undefined
  ? TypedSettings extends { nullableByDefault: true }
    ? true
    : false
  : Nullable extends true | "itemsAndList"
    ? true
    : Nullable extends readonly boolean[]
      ? Nullable[0]
      : false;

/** The `nullable` option of a list's items. */
export type ItemsOf<Nullable> = Nullable extends string
  ? "itemsAndList"
  : Nullable extends readonly [boolean, ...infer Inner]
    ? Inner
    : Nullable extends boolean
      ? false
      : Nullable;
