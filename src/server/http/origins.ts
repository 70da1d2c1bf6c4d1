import type { IncomingHttpHeaders } from "node:http";

/** Browsers let any page open a WebSocket, with the user's cookies, and only tell us its origin. */
export function isOriginAllowed(
  { headers }: { readonly headers: IncomingHttpHeaders },
  others: readonly string[],
): boolean {
  const { origin, host } = headers;
  if (origin === undefined || others.includes(origin)) return true;
  return URL.canParse(origin) && new URL(origin).host === host;
}

/**
 * Whether a GET is a cross-origin request that had no preflight, and so may be CSRF. Routers and
 * `EventSource` send no header that forces a preflight, so one cannot be required of everyone.
 */
export function isPossibleCsrf(headers: IncomingHttpHeaders, others: readonly string[]): boolean {
  if (headers["apollo-require-preflight"]) return false;
  if (headers.origin !== undefined) return !isOriginAllowed({ headers }, others);
  // A request in no-cors mode has no origin.
  const site = headers["sec-fetch-site"];
  return site === "cross-site" || site === "same-site";
}
