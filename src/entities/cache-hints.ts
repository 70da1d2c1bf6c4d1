import type { GraphQLCompositeType, GraphQLResolveInfo } from "graphql";

interface CacheHint {
  maxAge?: number;
  scope?: string;
}

/** What Apollo Server's cache-control plugin adds to `info`. */
interface CacheControl {
  readonly cacheHint?: { restrict(hint: CacheHint): void };
  readonly cacheHintFromType?: (type: GraphQLCompositeType) => CacheHint | undefined;
}

/** `_entities` may be cached no longer than the most short-lived type in it. */
export function applyCacheHints(
  info: GraphQLResolveInfo,
  types: Iterable<GraphQLCompositeType>,
): void {
  const control = (info as { cacheControl?: CacheControl }).cacheControl;
  if (!control?.cacheHint || !control.cacheHintFromType) return;
  const hints = [...types].map((type) => control.cacheHintFromType?.(type) ?? {});
  // One type's maxAge must not make a type that has none cacheable.
  const unhinted = hints.some((hint) => hint.maxAge !== undefined) ? 0 : undefined;
  for (const hint of hints)
    control.cacheHint.restrict({ ...hint, maxAge: hint.maxAge ?? unhinted });
}
