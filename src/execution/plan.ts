import type {
  FieldNode,
  GraphQLAbstractType,
  GraphQLField,
  GraphQLLeafType,
  GraphQLObjectType,
} from "graphql";
import type { Load } from "../model/user-resolvers";
import type { ArgumentReader } from "./arguments";
import type { Path, Run } from "./run";

/** Returns the response object for a source, or a `Pending` of it. */
export type ExecuteSelection = (run: Run, source: unknown, path: Path | undefined) => unknown;

/** The fields that one selection set of an operation selects on one object type. */
export interface Selection {
  readonly type: GraphQLObjectType;
  readonly fields: readonly Field[];
  /** Interprets the fields at first, and is replaced by generated code once it has run often enough. */
  execute: ExecuteSelection;
}

export interface Field {
  /** The alias, or else the name. */
  readonly key: string;
  readonly name: string;
  readonly nodes: readonly FieldNode[];
  readonly parentType: GraphQLObjectType;
  readonly definition: GraphQLField<unknown, unknown>;
  readonly readArguments: ArgumentReader;
  readonly shape: Shape;
  /** The field whose selection contains this one. */
  readonly parent: Field | undefined;
  /** Resolves it for many parents at once, in place of its resolver. */
  readonly load: Load | undefined;
  /** The selections below this field, by the name of each object type met so far. */
  readonly selections: Map<unknown, Selection>;
  /** Plans the selection for one more type, and adds it to `selections`. */
  readonly select: (type: GraphQLObjectType) => Selection;
}

/** An output type, classified once so that completing a value needs no `instanceof` checks on types. */
export type Shape = { readonly required: boolean } & (
  | { readonly kind: "leaf"; readonly of: GraphQLLeafType }
  | { readonly kind: "object"; readonly of: GraphQLObjectType }
  | { readonly kind: "abstract"; readonly of: GraphQLAbstractType }
  | { readonly kind: "list"; readonly of: Shape }
);
