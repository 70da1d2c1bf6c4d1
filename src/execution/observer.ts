import type { GraphQLResolveInfo } from "graphql";
import type { FieldPlan, SelectionPlan } from "./plan";

export type ObservedField = Pick<FieldPlan, "name" | "definition" | "load">;

export interface ObservedSelection extends Pick<SelectionPlan, "type"> {
  readonly fields: readonly ObservedField[];
}

/** Follows one execution object by object, which costs far less than a hook around each field. */
export interface Observer {
  /** Called for each object, the root included, before any of these fields is resolved. */
  enter(
    selection: ObservedSelection,
    source: unknown,
    path: GraphQLResolveInfo["path"] | undefined,
  ): void;
  /** May add properties to an `info` that has just been made. */
  extend(info: GraphQLResolveInfo, field: ObservedField): void;
}
