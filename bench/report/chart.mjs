import { peers } from "../peers.mjs";
import { workloads } from "../shop/workloads.mjs";
import { shown } from "./tables.mjs";

const columns = 2;
const [panelWidth, labelWidth, barWidth, rowHeight, top] = [420, 140, 210, 20, 44];
const colours = { subgraft: "#0b62d6", floor: "#d5d9de" };

/** An SVG with one panel of bars for each workload, each panel to its own scale. */
export function chartOf(throughput) {
  const entries = Object.entries(throughput);
  const panelHeight = Object.keys(entries[0][1]).length * rowHeight + 44;
  const width = columns * panelWidth;
  const height = top + Math.ceil(entries.length / columns) * panelHeight;
  const panels = entries.map(([name, results], index) => {
    const x = (index % columns) * panelWidth;
    const y = top + Math.floor(index / columns) * panelHeight;
    return `<g transform="translate(${x} ${y})">\n${panelOf(workloads[name].title, results)}\n</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">
<title>Requests a second, by workload and server</title>
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="12" y="24" font-size="15" font-weight="600">Requests a second (more is better)</text>
${panels.join("\n")}
</svg>
`;
}

function panelOf(title, results) {
  const most = Math.max(...Object.values(results).map(({ perSecond }) => perSecond));
  const bars = Object.entries(results).flatMap(([peer, { perSecond }], row) => {
    const length = Math.max(1, Math.round((perSecond / most) * barWidth));
    const y = 22 + row * rowHeight;
    return [
      `<text x="${labelWidth - 6}" y="${y + 11}" text-anchor="end">${peers[peer]}</text>`,
      `<rect x="${labelWidth}" y="${y}" width="${length}" height="14" fill="${colours[peer] ?? "#8a939e"}"/>`,
      `<text x="${labelWidth + length + 5}" y="${y + 11}">${shown(perSecond)}</text>`,
    ];
  });
  return [`<text x="${labelWidth}" y="12" font-weight="600">${title}</text>`, ...bars].join("\n");
}
