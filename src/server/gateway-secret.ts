import { timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";

/** Makes a test for whether a header holds one of the secrets, in time that gives none away. */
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
