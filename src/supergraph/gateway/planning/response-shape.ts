// What a client asked for, in the form that the response is shaped by.
import type { DocumentNode, GraphQLFormattedError, GraphQLOutputType } from "graphql";

/** Not an `Error`, whose stack would keep alive all that made the plan. */
export type Refusal = Pick<GraphQLFormattedError, "message" | "extensions">;

/** The client's selection on a field of a composite type. */
export interface CompositeShape {
  /** By the name of each object type that a client may see there. Empty for an object type. */
  readonly byType: ReadonlyMap<string, ObjectShape>;
  /** Present if the selection is the same for all those types, so no `__typename` is needed. */
  readonly common: ObjectShape | undefined;
}

export interface ObjectShape {
  readonly typeName: string;
  readonly fields: readonly FieldShape[];
  /** Present if the caller may not see this type. */
  readonly refusal?: Refusal;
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
  | (Field & { readonly kind: "refused"; readonly refusal: Refusal });

/** The subfields selected on a field, for all its possible types. */
export function fieldsBelow(field: FetchedField | undefined): FieldShape[] {
  const { byType, common } = field?.shape ?? {};
  return [...(byType?.values() ?? []), common].flatMap((shape) => shape?.fields ?? []);
}

export function findFetched(fields: readonly FieldShape[], key: string): FetchedField | undefined {
  return fields.find((one): one is FetchedField => one.kind === "fetched" && one.fetchKey === key);
}
