// `_entities` has one `info` for all types, so a reference resolver gets a copy that names its own.
import type { GraphQLResolveInfo } from "graphql";

const typeKey = Symbol("referenceType");

export function referenceInfo(info: GraphQLResolveInfo, typeName: string): GraphQLResolveInfo {
  // Not a spread, because V8 is slow to add a property to what a spread made.
  const copy: GraphQLResolveInfo & { [typeKey]?: string } = Object.assign({}, info);
  copy[typeKey] = typeName;
  return copy;
}

export function referenceTypeOf(info: GraphQLResolveInfo): string | undefined {
  return (info as { [typeKey]?: string })[typeKey];
}
