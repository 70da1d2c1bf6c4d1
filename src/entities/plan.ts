// What the build works out about each entity, so that a request only has to follow it.
import type { FieldNode, GraphQLCompositeType, GraphQLLeafType, GraphQLResolveInfo } from "graphql";
import type { Class } from "../common/classes";
import type { BatchOptions } from "../model/relations";
import type { Chain, Resolve } from "../model/user-resolvers";
import type { Row } from "../common/instances";
import type { MaybePromise } from "../common/promises";

/** The fields that one or more field sets select on a type. */
export interface Shape {
  readonly typeName: string;
  readonly class?: Class;
  readonly fields: readonly ShapeField[];
  /** Whether the property's field has `@requires`. Undefined if it is no field. */
  readonly hasRequires: (property: string) => boolean | undefined;
  /**
   * For an interface or union: the shape of each object type that it can be. `fields` then has the
   * fields of every fragment, for a value whose type is unknown.
   */
  readonly variants?: ReadonlyMap<string, Shape>;
}

export interface ShapeField {
  readonly name: string;
  readonly property: string;
  /** Whether each level of the type is nullable, outermost first. More than one means a list. */
  readonly nullableByDepth: readonly boolean[];
  /** Exactly one of `leaf` and `shape` is there. */
  readonly leaf?: GraphQLLeafType;
  readonly shape?: Shape;
  /** Where the field sets select it. */
  readonly nodes: readonly FieldNode[];
  /** Only a fragment on another type selects it. */
  readonly isConditional: boolean;
  /** For a key field: what computes it from a row, unless it is the property, and its middleware. */
  readonly resolve?: Resolve;
  readonly chain?: Chain;
}

export interface ReferenceResolverPlan extends BatchOptions {
  /** Its name in the user's code, for messages. */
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
  /** For the resolver of an interface: the guards of each object type's own resolvers, by type name. */
  readonly guardsByType?: ReadonlyMap<string, readonly ReferenceGuard[]>;
}

/** The `@Authorized` and own middleware of a reference resolver that an interface's resolver bypasses. */
export interface ReferenceGuard {
  readonly chain: Chain;
  /** It expects a list of references, and a list of rows. */
  readonly batch: boolean;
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
  /** Every field that a representation may have: those of all keys and all `@requires`. */
  readonly reference: Shape;
  /** What the type's `@requires` directives select, if it has any. */
  readonly required?: Shape;
  /** Throws if a reference resolver has returned a row of another type. */
  readonly assertRow?: (row: Row) => void;
  /** Throws, or rejects, unless the caller may read the type. */
  readonly authorize?: (context: unknown, info: GraphQLResolveInfo) => MaybePromise<void>;
}
