import { type CacheHint, CachePolicy } from "../../caching/cache-hints";

/**
 * Builds the `cache-control` header as Apollo Server does. `given` is a header that a plugin or an
 * error has set. In the same format it can only make the policy stricter; in any other it is
 * returned unchanged.
 */
export function cacheHeader(
  hint: CacheHint | undefined,
  hasErrors: boolean,
  given?: string,
): string {
  if (!hint) return given ?? "no-store";
  const policy = new CachePolicy();
  policy.replace(hint);
  if (given) {
    const [, maxAge, scope] = /^max-age=(\d+), (public|private)$/.exec(given) ?? [];
    if (!maxAge) return given;
    policy.restrict({ maxAge: Number(maxAge), scope: scope === "public" ? "PUBLIC" : "PRIVATE" });
  }
  const cacheable = !hasErrors && policy.policyIfCacheable();
  return cacheable ? `max-age=${cacheable.maxAge}, ${cacheable.scope.toLowerCase()}` : "no-store";
}

/** Whether a header lets a shared cache keep the reply. */
export function isShareable(header: string): boolean {
  return header !== "no-store" && !/(^|,)\s*(private|no-store)\s*(,|$)/i.test(header);
}

export function toPrivate(header: string): string {
  const others = header.split(/\s*,\s*/).filter((part) => !/^public$/i.test(part));
  return [...others, "private"].join(", ");
}
