// What subgraft's decorators have recorded on each class. Builds only read it.
import type { CallSite } from "../common/call-site";
import type { Class } from "../common/classes";
import { getOrAdd } from "../common/maps";
import type { DirectiveUse, Nullability } from "./declarations";
import type { FieldSet } from "./field-sets";
import type { BatchOptions, PropertyMap, ForeignKeyDeclaration } from "./relations";
import type { RowGuardDeclaration } from "./row-guards";
import type { Parameter } from "./user-resolvers";

export interface DecoratorTarget {
  /** Absent for the class itself. */
  readonly property?: string;
  readonly isStatic?: boolean;
  readonly parameterIndex?: number;
  readonly site: CallSite;
}

interface ReferenceResolverDecoration extends DecoratorTarget, BatchOptions {
  readonly property: string;
  readonly key?: FieldSet<never>;
  readonly batch?: boolean | "ordered";
}

interface BatchResolverDecoration extends DecoratorTarget, BatchOptions {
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

export interface Decorations {
  /** In the order in which they are written in the source. */
  readonly directives: (DecoratorTarget & DirectiveUse)[];
  readonly parameters: (DecoratorTarget & { readonly parameter: Parameter })[];
  readonly referenceResolvers: ReferenceResolverDecoration[];
  readonly batchResolvers: BatchResolverDecoration[];
  readonly foreignKeys: (DecoratorTarget & ForeignKeyDeclaration)[];
  readonly rowGuards: (DecoratorTarget & RowGuardDeclaration)[];
  /** By member, and under undefined for the class or function itself. */
  readonly reads: Map<string | undefined, readonly string[]>;
}

const decorationsByClass = new WeakMap<Class, Decorations>();

export function decorationsOf(target: Class): Decorations {
  return getOrAdd(decorationsByClass, target, () => ({
    directives: [],
    parameters: [],
    referenceResolvers: [],
    batchResolvers: [],
    foreignKeys: [],
    rowGuards: [],
    reads: new Map(),
  }));
}
