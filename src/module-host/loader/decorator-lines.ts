// SWC moves decorators below their class and leaves them out of the source map, so a problem would
// get the line of whatever code precedes them. To see where each one went, the file is compiled a
// second time with a mark in each decorator. Only the map learns from that; the marked code never runs.
import { decode, encode } from "@jridgewell/sourcemap-codec";
import type { Module, Span } from "@swc/core";
import type { Insertion } from "./insertions";
import { nodesIn } from "./syntax-tree";

const markPattern = /\b_subgraft_at_(\d+)_(\d+)\b/;

/** Where the expression of each decorator is. */
export function decoratorsIn(tree: Module): Span[] {
  const decorators = nodesIn(tree).filter(({ type }) => type === "Decorator");
  return decorators.map(({ expression }) => (expression as { span?: Span }).span!);
}

/** Turns `@Key("id")` into `@(mark, Key("id"))`. The mark's name holds the line and column. */
export function marksFor(decorators: readonly Span[], source: string): Insertion[] {
  const bytes = Buffer.from(source);
  let line = 0;
  let lineStart = 0;
  return decorators
    .toSorted((a, b) => a.start - b.start)
    .flatMap((span) => {
      const [start, end] = [span.start - 1, span.end - 1];
      for (let next; (next = bytes.indexOf("\n", lineStart) + 1) > 0 && next <= start; line++) {
        lineStart = next;
      }
      const column = Math.max(0, bytes.toString("utf8", lineStart, start).length - 1);
      return [
        { offset: start, text: `(_subgraft_at_${line}_${column}, ` },
        { offset: end, text: ")" },
      ];
    });
}

/** Adds the decorators, and the calls that apply them, to a source map's `mappings`. */
export function mapDecorators(mappings: string, markedCode: string): string {
  const decoded = decode(mappings);
  const lines = markedCode.split("\n");
  while (decoded.length < lines.length) decoded.push([]);
  for (const [index, text] of lines.entries()) {
    const [, line, column] = markPattern.exec(text) ?? [];
    if (line === undefined) continue;
    decoded[index] = [[0, 0, Number(line), Number(column)]];
    if (lines[index - 1]?.includes("_ts_decorate(")) decoded[index - 1] = decoded[index];
  }
  return encode(decoded);
}
