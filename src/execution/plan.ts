import type {
  FieldNode,
  GraphQLAbstractType,
  GraphQLField,
  GraphQLLeafType,
  GraphQLObjectType,
  GraphQLResolveInfo,
} from "graphql";
import type { Load } from "../model/user-resolvers";
import type { ArgumentReader } from "./arguments";

export type Path = GraphQLResolveInfo["path"];

/** The fields that one selection set of an operation selects on one object type. */
export interface SelectionPlan {
  readonly type: GraphQLObjectType;
  readonly fields: readonly FieldPlan[];
  /**
   * Gives the response object for a source, or a `Pending` of it. It interprets the fields at first,
   * and is replaced by generated code once it has run often enough. `run` is the request's `Run`.
   */
  execute(run: object, source: unknown, path: Path | undefined): unknown;
}

export interface FieldPlan {
  /** The alias, or else the name. */
  readonly key: string;
  readonly name: string;
  readonly nodes: readonly FieldNode[];
  readonly parentType: GraphQLObjectType;
  readonly definition: GraphQLField<unknown, unknown>;
  readonly readArguments: ArgumentReader;
  readonly shape: OutputShape;
  /** The field whose selection contains this one. */
  readonly parent: FieldPlan | undefined;
  /** Resolves it for many parents at once, in place of its resolver. */
  readonly load: Load | undefined;
  /** The selections below this field, by the name of each object type met so far. */
  readonly selections: Map<unknown, SelectionPlan>;
  /** Plans the selection for one more type, and adds it to `selections`. */
  readonly select: (type: GraphQLObjectType) => SelectionPlan;
}

/** An output type, classified once so that completing a value needs no `instanceof` checks on types. */
export type OutputShape = { readonly required: boolean } & (
  | { readonly kind: "leaf"; readonly of: GraphQLLeafType }
  | { readonly kind: "object"; readonly of: GraphQLObjectType }
  | { readonly kind: "abstract"; readonly of: GraphQLAbstractType }
  | { readonly kind: "list"; readonly of: OutputShape }
);
