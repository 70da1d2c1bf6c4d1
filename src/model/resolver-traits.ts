/**
 * What the build knows about a resolver that it made, so that an executor can skip work.
 * Traits belong to the function itself: a resolver that a tool has wrapped or replaced has none.
 * A resolver with traits never reads `info` and never writes to `args`, so an executor may leave
 * out the first and share the second between calls.
 */
export interface ResolverTraits {
  /** The resolver does nothing but return this property of its source, which may be a promise. */
  readonly property?: string;
  /**
   * The resolver begins by passing its source through this function, which copies a plain row into
   * an instance of the class and leaves an instance alone. An executor may call it once for an
   * object, and hand the result to every resolver that has the same function here.
   */
  readonly receiver?: (source: unknown) => unknown;
}

const traitsByResolver = new WeakMap<object, ResolverTraits>();

export function withTraits<Resolver extends object>(
  resolver: Resolver,
  traits: ResolverTraits,
): Resolver {
  traitsByResolver.set(resolver, traits);
  return resolver;
}

export function traitsOf(resolver: object): ResolverTraits | undefined {
  return traitsByResolver.get(resolver);
}
