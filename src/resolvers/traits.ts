import type { Load } from "../model/user-resolvers";

/**
 * What the build knows about a resolver that it made, so that an executor can skip work.
 * Traits belong to the function itself: a resolver that a tool has wrapped or replaced has none.
 * A resolver with traits never reads `info` and never writes to `args`, so an executor may leave
 * out the first and share the second between calls.
 */
export interface ResolverTraits {
  /** The resolver does nothing but return this property of its source, which may be a promise. */
  readonly property?: string;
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

const loadersByResolver = new WeakMap<object, Load>();

/** Says that one call of `load` does what a call of the resolver for each parent would. */
export function withLoader<Resolver extends object>(resolver: Resolver, load: Load): Resolver {
  loadersByResolver.set(resolver, load);
  return resolver;
}

export function loaderOf(resolver: object): Load | undefined {
  return loadersByResolver.get(resolver);
}
