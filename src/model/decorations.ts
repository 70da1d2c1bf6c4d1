// What subgraft's decorators have recorded on each class. Builds only read it.
import type { CallSite } from "../common/call-site";
import type { DirectiveUse, Nullability } from "./declarations";
import type { FieldSet } from "./field-sets";
import type { Class } from "../common/classes";
import type { Parameter } from "./user-resolvers";
import type { BatchOptions, PropertyMap } from "./relations";
import type { RowGuardDeclaration } from "./row-guards";

export interface DecoratorTarget {
  /** Absent for the class itself. */
  readonly property?: string;
  readonly isStatic?: boolean;
  readonly parameterIndex?: number;
  readonly site: CallSite;
}

export interface ReferenceResolverDecoration extends DecoratorTarget, BatchOptions {
  readonly property: string;
  readonly key?: FieldSet<never>;
  readonly batch?: boolean | "ordered";
}

export interface BatchResolverDecoration extends DecoratorTarget, BatchOptions {
  readonly property: string;
  /** Orders it among type-graphql's field resolvers. */
  readonly position: number;
  readonly type: () => unknown;
  readonly match?: PropertyMap;
  readonly name?: string;
  readonly nullable?: Nullability;
  readonly description?: string;
  readonly deprecationReason?: string;
  readonly complexity?: unknown;
}

export type ForeignKeyDecoration = DecoratorTarget & { readonly properties: PropertyMap };
export type DirectiveDecoration = DecoratorTarget & DirectiveUse;
export type ParameterDecoration = DecoratorTarget & { readonly parameter: Parameter };

export interface Decorations {
  /** In the order in which they are written in the source. */
  readonly directives: DirectiveDecoration[];
  readonly parameters: ParameterDecoration[];
  readonly referenceResolvers: ReferenceResolverDecoration[];
  readonly batchResolvers: BatchResolverDecoration[];
  readonly foreignKeys: ForeignKeyDecoration[];
  readonly rowGuards: (DecoratorTarget & RowGuardDeclaration)[];
  /** By member, and under undefined for the class or function itself. */
  readonly reads: Map<string | undefined, readonly string[]>;
}

const decorationsByClass = new WeakMap<Class, Decorations>();

export function decorationsOf(target: Class): Decorations {
  let decorations = decorationsByClass.get(target);
  if (!decorations) {
    decorations = {
      directives: [],
      parameters: [],
      referenceResolvers: [],
      batchResolvers: [],
      foreignKeys: [],
      rowGuards: [],
      reads: new Map(),
    };
    decorationsByClass.set(target, decorations);
  }
  return decorations;
}
