import type { GraphQLFormattedError } from "graphql";
import { isObject } from "../../../common/instances";
import { groupBy } from "../../../common/maps";
import type { Outline } from "../planning/steps";
import { fetchKeyOf } from "../planning/fetch-keys";

export type PathStep = string | number;

export interface FailureCause {
  readonly error: GraphQLFormattedError;
  /** Where it happened, in fetch keys, from the failed value down. */
  readonly path: readonly PathStep[];
  /** The error is in a sibling, and made this value's parent null. */
  readonly isCollateral?: boolean;
  /** The error that made the null, if that is above this value. It is the last one below a null. */
  readonly fatal?: GraphQLFormattedError;
}

/** A placeholder in the fetched data for a value that a subgraph did not return, until the response is shaped. */
export class Failure {
  private byStep: Map<PathStep | undefined, FailureCause[]> | undefined;

  constructor(
    readonly causes: FailureCause[],
    /** The subgraph that did not have the entity, which is an error only for a non-null field. */
    readonly notFoundIn?: string,
    /** The fields that were requested on the value. */
    readonly outline?: Outline,
  ) {}

  static of(error: GraphQLFormattedError): Failure {
    return new Failure([{ error, path: [] }]);
  }

  /** The failure of a field or an item of the failed value. */
  at(step: PathStep): Failure {
    if (this.causes.length === 0) return this;
    const byStep = (this.byStep ??= groupBy(this.causes, ({ path }) => path[0]));
    const { error, fatal = error } = this.causes.at(-1)!;
    const own = byStep.get(step)?.map((cause) => ({ ...cause, path: cause.path.slice(1), fatal }));
    return new Failure(own ?? byStep.get(undefined) ?? [{ error, path: [], isCollateral: true }]);
  }

  /** The failure of a field that needs this value. */
  ofDependent(): Failure {
    return this.causes.length === 0 ? this : new Failure([{ ...this.causes.at(-1)!, path: [] }]);
  }
}

/** Replaces each null of a response that lies on an error's path with a `Failure`, in place. */
export function placeErrors(
  data: unknown,
  errors: readonly GraphQLFormattedError[],
): { data: unknown; unplaced: GraphQLFormattedError[] } {
  const root = { data: data ?? null };
  const unplaced = errors.filter((error) => {
    const path = ["data", ...(error.path ?? [])];
    let parent: Record<PathStep, unknown> = root;
    for (const [depth, step] of path.entries()) {
      if (!Object.hasOwn(parent, step)) break;
      const value = (parent[step] ??= new Failure([]));
      if (value instanceof Failure) {
        const below = path.slice(depth + 1).map((s) => (typeof s === "number" ? s : fetchKeyOf(s)));
        value.causes.push({ error, path: below });
        return false;
      }
      if (!isObject(value)) break;
      parent = value;
    }
    return true;
  });
  return { data: root.data, unplaced };
}
