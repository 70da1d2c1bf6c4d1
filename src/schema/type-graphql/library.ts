import type * as TypeGraphqlModule from "type-graphql";

export type { BuildSchemaOptions } from "type-graphql";

/**
 * The parts of type-graphql that a build uses. It ships an ESM and a CommonJS copy, and users
 * compare against its error classes and its scalar, so each entry point passes in the matching one.
 */
export type TypeGraphql = Pick<
  typeof TypeGraphqlModule,
  | "ArgumentValidationError"
  | "AuthenticationError"
  | "AuthorizationError"
  | "GraphQLISODateTime"
  | "getMetadataStorage"
>;

export type Store = ReturnType<TypeGraphql["getMetadataStorage"]>;

export function assertSupportedVersion(library: TypeGraphql): void {
  if ("createParameterDecorator" in library && "clone" in library.getMetadataStorage()) return;
  throw new Error(
    "subgraft needs type-graphql 2.0.0-rc.4, but an older version is loaded (a bare install gives " +
      "1.1.1). Run: npm install --save-exact type-graphql@2.0.0-rc.4",
  );
}

/** The store that all copies of type-graphql share, if any of its decorators has run yet. */
export function currentStore(): Store | undefined {
  return (globalThis as { TypeGraphQLMetadataStorage?: Store }).TypeGraphQLMetadataStorage;
}

/** Reads append-only lists incrementally, returning each entry once. */
export class ListReader {
  private readonly positions = new WeakMap<readonly unknown[], number>();

  unread<Entry>(list: readonly Entry[] = []): Entry[] {
    const entries = list.slice(this.positions.get(list) ?? 0);
    this.positions.set(list, list.length);
    return entries;
  }
}
