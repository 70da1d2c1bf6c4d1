/** JSON.stringify is left to complain about anything deeper, which is probably a cycle. */
const maxDepth = 1000;
// eslint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const needsEscape = /["\\\0-\x1f\ud800-\udfff]/;

/**
 * The bytes that a value takes as JSON, found without writing it, since a value that holds one
 * string many times is small and its JSON is not. It stops counting once `limit` is passed.
 */
export function jsonSize(root: unknown, limit: number): number {
  let size = 0;
  function add(given: unknown, depth: number): void {
    const value = hasToJSON(given) ? given.toJSON() : given;
    if (typeof value === "string") size += stringSize(value);
    else if (typeof value === "number" || typeof value === "boolean") size += String(value).length;
    else if (typeof value !== "object" || value === null || depth > maxDepth) size += 4;
    else if (Array.isArray(value)) {
      size += Math.max(2, value.length + 1);
      for (let at = 0; at < value.length && size <= limit; at++) add(value[at], depth + 1);
    } else {
      const start = ++size;
      for (const key of Object.keys(value)) {
        if (size > limit) return;
        const member = (value as Record<string, unknown>)[key];
        if (member === undefined) continue;
        size += stringSize(key) + 2;
        add(member, depth + 1);
      }
      if (size === start) size++;
    }
  }
  add(root, 0);
  return size;
}

function hasToJSON(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && typeof (value as { toJSON?: unknown })?.toJSON === "function";
}

function stringSize(text: string): number {
  return needsEscape.test(text)
    ? Buffer.byteLength(JSON.stringify(text))
    : Buffer.byteLength(text) + 2;
}
