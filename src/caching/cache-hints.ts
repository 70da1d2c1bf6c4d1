import type { GraphQLCompositeType, GraphQLResolveInfo } from "graphql";
import { isBatchKey } from "./cache-tags";

export interface CacheHint {
  maxAge?: number;
  scope?: "PUBLIC" | "PRIVATE";
}

/** A hint that can be changed, as Apollo Server defines it. */
export class CachePolicy implements CacheHint {
  maxAge: CacheHint["maxAge"] = undefined;
  scope: CacheHint["scope"] = undefined;

  /** Takes the shorter age and the narrower scope. */
  restrict({ maxAge, scope }: CacheHint): void {
    if (maxAge !== undefined && (this.maxAge === undefined || maxAge < this.maxAge))
      this.maxAge = maxAge;
    if (scope !== undefined && this.scope !== "PRIVATE") this.scope = scope;
  }

  replace({ maxAge = this.maxAge, scope = this.scope }: CacheHint): void {
    this.maxAge = maxAge;
    this.scope = scope;
  }

  policyIfCacheable(): Required<CacheHint> | null {
    const { maxAge = 0, scope = "PUBLIC" } = this;
    return maxAge === 0 ? null : { maxAge, scope };
  }
}

/** `info.cacheControl`, whether this package's server or Apollo's plugin put it there. */
export interface InfoCacheControl {
  readonly cacheHint: CachePolicy;
  readonly setCacheHint: (hint: CacheHint) => void;
  readonly cacheHintFromType: (type: GraphQLCompositeType) => CacheHint | undefined;
}

function cacheControlOf(info: GraphQLResolveInfo): InfoCacheControl | undefined {
  const { cacheControl } = info as { cacheControl?: Partial<InfoCacheControl> };
  return cacheControl?.cacheHintFromType ? (cacheControl as InfoCacheControl) : undefined;
}

export function restrictCacheHint(info: GraphQLResolveInfo, hint: CacheHint): void {
  cacheControlOf(info)?.cacheHint.restrict(hint);
}

/** `_entities` may be cached no longer than the most short-lived type in it. */
export function applyCacheHints(
  info: GraphQLResolveInfo,
  types: Iterable<GraphQLCompositeType>,
): void {
  const control = cacheControlOf(info);
  if (!control) return;
  const hints = [...types].map((type) => control.cacheHintFromType(type) ?? {});
  // One type's maxAge must not make a type that has none cacheable.
  const unhinted = hints.some((hint) => hint.maxAge !== undefined) ? 0 : undefined;
  for (const hint of hints)
    control.cacheHint.restrict({ ...hint, maxAge: hint.maxAge ?? unhinted });
}

/** Overrides for the `info` of a batch call, so that a hint set on it applies to each of `infos`. */
export function cachingOfBatch(infos: readonly GraphQLResolveInfo[]): object {
  const first = cacheControlOf(infos[0]!);
  if (!first) return { [isBatchKey]: true };
  const policies = infos.map((info) => cacheControlOf(info)?.cacheHint);
  const forAll = (method: "restrict" | "replace") => (hint: CacheHint) => {
    for (const policy of policies) policy?.[method](hint);
  };
  const cacheControl: InfoCacheControl = {
    cacheHint: {
      get maxAge() {
        return first.cacheHint.maxAge;
      },
      get scope() {
        return first.cacheHint.scope;
      },
      restrict: forAll("restrict"),
      replace: forAll("replace"),
      policyIfCacheable: () => first.cacheHint.policyIfCacheable(),
    },
    setCacheHint: forAll("replace"),
    cacheHintFromType: first.cacheHintFromType,
  };
  return { [isBatchKey]: true, cacheControl };
}
