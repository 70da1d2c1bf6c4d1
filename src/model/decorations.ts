// What subgraft's decorators have said about each class. Builds only read it.
import type { CallSite } from "../common/call-site";
import type { DirectiveUse } from "./declarations";
import type { FieldSet } from "./field-sets";
import type { Class } from "../common/classes";
import type { Parameter } from "./handlers";

export interface DecoratedSpot {
  /** Absent for the class itself. */
  readonly property?: string;
  readonly isStatic?: boolean;
  readonly parameterIndex?: number;
  readonly site: CallSite;
}

export interface ReferenceResolverDecoration extends DecoratedSpot {
  readonly property: string;
  readonly key?: FieldSet<never>;
  readonly batch?: boolean | "ordered";
}

export type DirectiveDecoration = DecoratedSpot & DirectiveUse;
export type ParameterDecoration = DecoratedSpot & { readonly parameter: Parameter };

export interface Decorations {
  /** In the order in which they are written in the source. */
  readonly directives: DirectiveDecoration[];
  readonly parameters: ParameterDecoration[];
  readonly referenceResolvers: ReferenceResolverDecoration[];
}

const decorationsByClass = new WeakMap<Class, Decorations>();

export function decorationsOf(target: Class): Decorations {
  let decorations = decorationsByClass.get(target);
  if (!decorations) {
    decorations = { directives: [], parameters: [], referenceResolvers: [] };
    decorationsByClass.set(target, decorations);
  }
  return decorations;
}
