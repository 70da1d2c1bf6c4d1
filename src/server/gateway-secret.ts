import { timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isRecord } from "../common/instances";

export const defaultSecretHeader = "x-gateway-secret";

/** Returns a constant-time check of whether the header holds one of the secrets. */
export function createSecretCheck(
  header: string,
  secrets: readonly string[],
): (headers: IncomingHttpHeaders) => boolean {
  const name = header.toLowerCase();
  const expected = secrets.map((secret) => Buffer.from(secret));
  return (headers) => {
    const value = headers[name];
    if (typeof value !== "string") return false;
    const given = Buffer.from(value);
    let known = false;
    for (const secret of expected) {
      const sameLength = given.length === secret.length;
      // A value of the wrong length costs a comparison too.
      if (timingSafeEqual(sameLength ? given : secret, secret) && sameLength) known = true;
    }
    return known;
  };
}

/** The headers in a WebSocket's `connection_init`: its payload, and the `headers` within that. */
export function headersInParams(params: Record<string, unknown> = {}): IncomingHttpHeaders {
  const entries = [params, params.headers].filter(isRecord).flatMap((one) => Object.entries(one));
  return Object.fromEntries(
    entries.flatMap(([name, value]) =>
      typeof value === "string" ? [[name.toLowerCase(), value]] : [],
    ),
  );
}
