/** How many "[" and "{" a JSON text has, which bounds the lists and objects that it parses to. */
export function countContainers(json: Uint8Array): number {
  const view = new DataView(json.buffer, json.byteOffset, json.length);
  let count = 0;
  let at = 0;
  // Four bytes at a time. The two characters differ only in the bit 0x20.
  for (const last = json.length - 4; at <= last; at += 4) {
    const zeroIfMatch = (view.getInt32(at, true) | 0x20202020) ^ 0x7b7b7b7b;
    const topBitIfMatch = ~(((zeroIfMatch & 0x7f7f7f7f) + 0x7f7f7f7f) | zeroIfMatch | 0x7f7f7f7f);
    count += Math.imul(topBitIfMatch >>> 7, 0x01010101) >>> 24;
  }
  for (; at < json.length; at++) if ((json[at]! | 0x20) === 0x7b) count++;
  return count;
}
