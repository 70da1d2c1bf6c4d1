// What the build works out about each entity, so that a request only has to follow it.
import type { GraphQLCompositeType, GraphQLLeafType, GraphQLResolveInfo } from "graphql";
import type { Class } from "../common/classes";
import type { Chain, Resolve } from "../model/handlers";
import type { Row } from "../common/instances";
import type { MaybePromise } from "../common/promises";

/** The fields that one or more field sets select on a type. */
export interface Shape {
  readonly typeName: string;
  readonly class?: Class;
  readonly fields: readonly ShapeField[];
  /** For an interface or union: the shape of each object type that it can be. */
  readonly variants?: ReadonlyMap<string, Shape>;
}

export interface ShapeField {
  readonly name: string;
  readonly property: string;
  /** Whether each level of the type is nullable, outermost first. More than one means a list. */
  readonly levels: readonly boolean[];
  /** Exactly one of `leaf` and `shape` is there. */
  readonly leaf?: GraphQLLeafType;
  readonly shape?: Shape;
  /** Reads the field from a row that a batch returned. */
  readonly read: (row: Row) => unknown;
}

export interface ReferenceResolverPlan {
  /** What the user's code calls it. */
  readonly origin: string;
  readonly batch: boolean | "ordered";
  /** Takes the reference, or the list of references, as its root. */
  readonly resolve: Resolve;
  readonly chain?: Chain;
  /** References that agree on these fields are duplicates within a batch. Often the key's own shape. */
  readonly identity: Shape;
  /** For the resolver of an interface: finds the object type of what it returned. */
  readonly typeOf?: (
    value: Row,
    context: unknown,
    info: GraphQLResolveInfo,
  ) => MaybePromise<string>;
}

export interface KeyPlan {
  /** The field set, as the user wrote it. */
  readonly fields: string;
  readonly shape: Shape;
  readonly resolver?: ReferenceResolverPlan;
}

export interface EntityPlan {
  readonly type: GraphQLCompositeType;
  readonly isInterface: boolean;
  readonly keys: readonly KeyPlan[];
  /** Every field that a representation may bring: all keys, and all that is required. */
  readonly reference: Shape;
  /** What the type's `@requires` directives select, if it has any. */
  readonly required?: Shape;
  /** Throws, or rejects, unless the caller may read the type. */
  readonly authorize?: (context: unknown, info: GraphQLResolveInfo) => MaybePromise<void>;
}
