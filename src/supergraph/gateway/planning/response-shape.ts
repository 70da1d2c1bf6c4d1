// What a client asked for, in the form that the response is shaped by.
import type { DocumentNode, GraphQLError, GraphQLOutputType } from "graphql";
import type { FieldSet } from "../schema/field-set";

/** The client's selection on a field of a composite type. */
export interface CompositeShape {
  /** By the name of each object type that a client may see there. */
  readonly byType: ReadonlyMap<string, ObjectShape>;
  /** Present if the selection is the same for all those types, so no `__typename` is needed. */
  readonly common: ObjectShape | undefined;
  /** What the planner is asked for. */
  readonly plannerFields: FieldSet;
  /** The number of selections in `plannerFields`, at all levels. */
  readonly size: number;
}

export interface ObjectShape {
  readonly typeName: string;
  readonly fields: readonly FieldShape[];
  /** Present if the caller may not see this type. */
  readonly refusal?: GraphQLError;
}

interface Field {
  readonly responseKey: string;
  readonly name: string;
  readonly type: GraphQLOutputType;
}

export interface FetchedField extends Field {
  readonly kind: "fetched";
  /** The response key that it has in the subgraphs' queries. */
  readonly fetchKey: string;
  readonly shape: CompositeShape | undefined;
}

export interface IntrospectionField extends Field {
  readonly kind: "introspection";
  /** A query for this field alone. */
  readonly document: DocumentNode;
}

export type FieldShape =
  | FetchedField
  | IntrospectionField
  | (Field & { readonly kind: "typename" })
  | (Field & { readonly kind: "refused"; readonly refusal: GraphQLError });

/** The subfields selected on a field, for all its possible types. */
export function fieldsBelow(field: FetchedField | undefined): FieldShape[] {
  return [...(field?.shape?.byType.values() ?? [])].flatMap(({ fields }) => fields);
}

export function findFetched(fields: readonly FieldShape[], key: string): FetchedField | undefined {
  return fields.find((one): one is FetchedField => one.kind === "fetched" && one.fetchKey === key);
}
