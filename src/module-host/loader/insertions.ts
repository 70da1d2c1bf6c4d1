/** Text to put into a source file. SWC counts its offsets in bytes of UTF-8. */
export interface Insertion {
  readonly offset: number;
  readonly text: string;
}

export function insertInto(source: string, insertions: readonly Insertion[]): string {
  const bytes = Buffer.from(source);
  const inOrder = [{ offset: 0, text: "" }, ...insertions].sort((a, b) => a.offset - b.offset);
  return inOrder
    .map(({ offset, text }, i) => text + bytes.toString("utf8", offset, inOrder[i + 1]?.offset))
    .join("");
}
