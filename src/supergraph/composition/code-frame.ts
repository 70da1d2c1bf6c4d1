const linesAround = 1;
const maxWidth = 140;

/** The numbered lines around a position, with a caret under it. Empty if there is no such line. */
export function codeFrame(text: string, at: { line: number; column: number }): string {
  const lines = text.replace(/^\uFEFF/, "").split(/\r\n|[\n\r]/);
  if (lines[at.line - 1] === undefined) return "";
  const last = Math.min(lines.length, at.line + linesAround);
  const width = String(last).length;
  // A schema that a server printed on one line is shown from shortly before the position.
  const skipped = at.column > maxWidth ? at.column - maxWidth / 2 : 0;
  const rows: string[] = [];
  for (let line = Math.max(1, at.line - linesAround); line <= last; line++) {
    const code = lines[line - 1]!.slice(skipped, skipped + maxWidth).replaceAll("\t", " ");
    const marked = line === at.line;
    if (!marked && code.trim() === "") continue;
    rows.push(`${marked ? ">" : " "} ${String(line).padStart(width)} | ${code}`.trimEnd());
    if (marked) rows.push(`  ${" ".repeat(width)} | ${"^".padStart(at.column - skipped)}`);
  }
  return rows.join("\n");
}
