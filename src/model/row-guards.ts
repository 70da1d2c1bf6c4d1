import { kindOf } from "../common/instances";
import type { MaybePromise } from "../common/promises";
import { assertDeclarationOptions } from "./declaration-options";

/** Gives true for each row that the caller may see, in the order of the rows. */
export type RowGuardFunction<Row, Context> = (
  rows: Row[],
  context: Context,
) => MaybePromise<readonly MaybePromise<boolean>[]>;

export interface RowGuardOptions {
  /**
   * Makes a denied row look absent: null, or left out of its list. Otherwise it is null with `FORBIDDEN`.
   * @default false
   */
  readonly hide?: boolean;
}

export interface RowGuardDeclaration extends RowGuardOptions {
  /** What a message calls it. */
  readonly origin: string;
  readonly decide: RowGuardFunction<unknown, unknown>;
  /** Set by the build: what it reads of a row, if it has said so. */
  readonly reads?: readonly string[];
}

export function declareRowGuard(
  decide: unknown,
  options: RowGuardOptions,
  owner: string,
): Omit<RowGuardDeclaration, "origin"> {
  if (typeof decide !== "function")
    throw new TypeError(
      `${owner} takes a function from rows to true or false for each, but got ${kindOf(decide)}.`,
    );
  assertDeclarationOptions(options, ["hide"], owner);
  return { decide: decide as RowGuardDeclaration["decide"], hide: options.hide };
}
