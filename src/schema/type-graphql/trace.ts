import { captureCallSite, type CallSite } from "../../common/call-site";
import type { Store } from "./library";

// A registered symbol, because the tool that traces may be another copy of subgraft than the one that builds.
const siteKey = Symbol.for("subgraft.site");

const traced = [
  "collectObjectMetadata",
  "collectInterfaceMetadata",
  "collectInputMetadata",
  "collectEnumMetadata",
  "collectUnionMetadata",
  "collectClassFieldMetadata",
  "collectFieldResolverMetadata",
  "collectQueryHandlerMetadata",
  "collectMutationHandlerMetadata",
  "collectSubscriptionHandlerMetadata",
] as const;

/**
 * Makes type-graphql's own decorators record where they were called, from now on. It wraps methods
 * of the shared store, so only tools do this, in a process of their own.
 */
export function traceDeclarations(): void {
  const shared = globalThis as { TypeGraphQLMetadataStorage?: Store };
  if (shared.TypeGraphQLMetadataStorage) return trace(shared.TypeGraphQLMetadataStorage);
  // type-graphql makes the store on first use; waiting for that avoids loading a second copy of it.
  let store: Store | undefined;
  Object.defineProperty(shared, "TypeGraphQLMetadataStorage", {
    configurable: true,
    get: () => store,
    set: (created: Store) => trace((store = created)),
  });
}

function trace(store: Store): void {
  for (const method of traced) {
    const collect = store[method] as (definition: object) => unknown;
    const tracing = (definition: object): unknown =>
      collect.call(store, Object.assign(definition, { [siteKey]: captureCallSite(10) }));
    Object.assign(store, { [method]: tracing });
  }
}

export function tracedSite(definition: object): CallSite | undefined {
  return (definition as { [siteKey]?: CallSite })[siteKey];
}
