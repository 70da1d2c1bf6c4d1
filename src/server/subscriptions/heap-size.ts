/**
 * Estimates the memory of an event, stopping once `max` is passed. An instance of a class inside
 * another is passed over: a row of an ORM leads to its connection, which the event does not keep.
 */
export function heapSize(event: unknown, max: number): number {
  const seen = new Set<object>();
  let size = 0;
  function add(value: unknown, depth: number, inInstance: boolean): void {
    size += typeof value === "string" ? 24 + value.length : 8;
    if (typeof value !== "object" || value === null || depth > 100 || seen.has(value)) return;
    seen.add(value);
    size += 56;
    if (ArrayBuffer.isView(value)) return void (size += value.byteLength);
    const prototype: unknown = Object.getPrototypeOf(value);
    const isInstance = !Array.isArray(value) && !!prototype && !!Object.getPrototypeOf(prototype);
    if (isInstance && inInstance) return;
    for (const member of Array.isArray(value) ? value : Object.values(value)) {
      if (size > max) return;
      add(member, depth + 1, inInstance || isInstance);
    }
  }
  add(event, 0, false);
  return size;
}
