export const shown = (value, digits = 0) =>
  value?.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }) ??
  "–";

/** Joins the blocks that there are. */
export const blocks = (...list) => list.filter(Boolean).join("\n\n");

/** Laid out as Prettier would, with all columns but the first to the right. No rows give no table. */
export function table(title, head, rows) {
  if (rows.length === 0) return undefined;
  const widths = head.map((_, i) => Math.max(3, ...[head, ...rows].map((row) => row[i].length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(" | ")} |`;
  const rule = widths.map((width, i) => (i ? `${"-".repeat(width - 1)}:` : "-".repeat(width)));
  return blocks(title && `### ${title}`, [head, rule, ...rows].map(line).join("\n"));
}
