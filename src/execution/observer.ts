import type { GraphQLResolveInfo } from "graphql";
import type { Field, Selection } from "./plan";

export type { Field, Selection };

/** Follows one execution object by object, which costs far less than a hook around each field. */
export interface Observer {
  /** Called once for each object, the root included, before any of its fields is resolved. */
  enter(selection: Selection, source: unknown, path: GraphQLResolveInfo["path"] | undefined): void;
  /** May add properties to an `info` that has just been made. */
  extend(info: GraphQLResolveInfo, field: Field): void;
}
