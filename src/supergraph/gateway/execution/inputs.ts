import type { ContextVariable, Input } from "../planning/steps";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { Failure } from "./failure";
import { Data } from "./merge";

/** A value that no step has fetched. */
export const notFetched = Symbol("not fetched");

export type MissingInput = Failure | typeof notFetched;

export function isMissing(value: unknown): value is MissingInput {
  return value === notFetched || value instanceof Failure;
}

/** Reads keys, required values and context values from the fetched data. */
export class InputReader {
  constructor(private readonly schema: SupergraphSchema) {}

  /**
   * Copies the inputs to `target` under their fields' names, or returns the missing one. A required
   * field of an entity that was not found is null, as a client would see it; a key never is.
   */
  copy(
    target: Data,
    source: Data,
    inputs: readonly Input[],
    isKey: boolean,
  ): MissingInput | undefined {
    for (const input of inputs) {
      const applies = this.applies(source, input);
      if (applies === undefined) return source.__typeFailure ?? notFetched;
      if (!applies || (input.name === "__typename" && target.__typename !== undefined)) continue;
      const value = this.read(target[input.name], source[input.key], input, isKey);
      if (isMissing(value)) return value;
      target[input.name] = value;
    }
    return undefined;
  }

  /** The value at the end of a context's selection, null if the ancestor has none, or what is missing. */
  contextValue(ancestors: readonly Data[], { sources, selection }: ContextVariable): unknown {
    for (const { levelsUp, types } of sources) {
      const ancestor = ancestors.at(-1 - levelsUp)!;
      if (types && !types.includes(ancestor.__typename as string)) continue;
      const selected = new Data();
      return this.copy(selected, ancestor, selection, false) ?? innermost(selected);
    }
    return null;
  }

  private read(copied: unknown, value: unknown, input: Input, isKey: boolean): unknown {
    if (value === undefined) return notFetched;
    if (value instanceof Failure) {
      return value.notFoundIn !== undefined && input.isNullable && !isKey ? null : value;
    }
    if (Array.isArray(value)) {
      const earlier = (copied ?? []) as unknown[];
      const items = value.map((item, index) => this.read(earlier[index], item, input, isKey));
      return items.find(isMissing) ?? items;
    }
    if (!(value instanceof Data)) return value;
    const target = (copied as Data | undefined) ?? new Data();
    if (input.typenameOf && value.__typename !== undefined) {
      target.__typename = input.typenameOf(value.__typename as string);
    }
    return this.copy(target, value, input.children!, isKey) ?? target;
  }

  /** Undefined if the object's type is not known well enough to tell. */
  private applies({ __typename, __typeFailure }: Data, input: Input): boolean | undefined {
    if (input.conditions.length === 0) return true;
    // The planner asks for `__typename` wherever there is a choice of types.
    if (typeof __typename !== "string") return __typeFailure ? undefined : true;
    if (input.conditions.every((type) => this.schema.meets(__typename, type))) return true;
    return this.schema.isAbstract(__typename) ? undefined : false;
  }
}

function innermost(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(innermost);
  return value instanceof Data ? innermost(Object.values(value)[0] ?? null) : value;
}
