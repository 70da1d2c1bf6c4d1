// `_entities` has one `info` for all types, so a reference resolver gets a copy that names its own.
import type { GraphQLResolveInfo } from "graphql";

const typeKey = Symbol("referenceType");

export function referenceInfo(info: GraphQLResolveInfo, typeName: string): GraphQLResolveInfo {
  // Not a spread, because V8 is slow to add a property to what a spread made.
  return Object.assign({}, info, { [typeKey]: typeName });
}

export function referenceTypeOf(info: GraphQLResolveInfo): string | undefined {
  return (info as { [typeKey]?: string })[typeKey];
}
