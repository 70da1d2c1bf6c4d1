// The options that a directive takes, the same through a decorator and through a descriptor.

export interface KeyOptions {
  /**
   * Whether the gateway may fetch the entity from this subgraph by this key. Turn it off where the
   * subgraph only refers to the entity.
   * @default true
   */
  readonly resolvable?: boolean;
}

export interface ExtendsOptions {
  /**
   * Prints `extend type` in place of `@extends`. Composition treats the two alike, but for a mark in
   * the supergraph under Federation 1. An extension cannot have a description.
   * @default false
   */
  readonly keyword?: boolean;
}

export interface ExternalOptions {
  /** A note on why the field is external. By default there is none. */
  readonly reason?: string;
}

export interface OverrideOptions {
  /**
   * Moves the field gradually: `"percent(25)"`, or the name of a flag that the router sets.
   * By default the field moves at once. Needs Federation 2.7.
   */
  readonly label?: string;
}

export interface ListSizeOptions {
  /** The greatest length of the list. By default the router's own setting applies. */
  readonly assumedSize?: number;
  /** The `Int` arguments that set the length. By default there are none. */
  readonly slicingArguments?: readonly string[];
  /** The list fields of the returned type that the size applies to. By default, the field itself. */
  readonly sizedFields?: readonly string[];
  /**
   * Whether an operation must pass exactly one of the slicing arguments.
   * @default true
   */
  readonly requireOneSlicingArgument?: boolean;
}

export interface CacheControlOptions {
  /** Seconds for which the value may be cached. By default 0 for objects; scalars inherit. */
  readonly maxAge?: number;
  /**
   * `"PRIVATE"` for a value that belongs to one user.
   * @default "PUBLIC"
   */
  readonly scope?: "PUBLIC" | "PRIVATE";
  /**
   * Takes `maxAge` from the parent field.
   * @default false
   */
  readonly inheritMaxAge?: boolean;
}

/** Alternatives, of which one must be met in full: `[["a", "b"], ["c"]]` is (a and b) or c. */
export type Requirements = readonly (readonly string[])[];
