import { databasePeers, peers } from "../peers.mjs";
import { headlineWorkloads, workloads } from "../shop/workloads.mjs";
import { databaseWorkloads } from "../tracker/workloads.mjs";
import { shown } from "./markdown.mjs";

const columns = 2;
const [panelWidth, labelWidth, barWidth, rowHeight, top] = [420, 140, 210, 20, 44];
const colours = { subgraft: "#0b62d6", kysely: "#0b62d6", floor: "#d5d9de" };

/** An SVG with one panel of bars for each headline workload, each panel to its own scale. */
export function chartOf({ database, throughput }) {
  const heightOf = ([, results]) => Object.keys(results).length * rowHeight + 44;
  const entries = [
    ...Object.entries(databaseWorkloads).map(([name, { title }]) => [
      title,
      database[name],
      databasePeers,
    ]),
    ...headlineWorkloads.map((name) => [
      `${workloads[name].title}, in memory`,
      throughput[name],
      peers,
    ]),
  ];
  const width = columns * panelWidth;
  const panels = [];
  let height = top;
  while (entries.length > 0) {
    const row = entries.splice(0, columns);
    for (const [column, entry] of row.entries()) {
      const place = `translate(${column * panelWidth} ${height})`;
      panels.push(`<g transform="${place}">\n${panelOf(...entry)}\n</g>`);
    }
    height += Math.max(...row.map(heightOf));
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">
<title>Requests a second, by workload and server</title>
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="12" y="24" font-size="15" font-weight="600">Requests a second (more is better)</text>
${panels.join("\n")}
</svg>
`;
}

function panelOf(title, results, names) {
  const most = Math.max(...Object.values(results).map(({ perSecond }) => perSecond));
  const bars = Object.entries(results).flatMap(([peer, { perSecond }], row) => {
    const length = Math.max(1, Math.round((perSecond / most) * barWidth));
    const y = 22 + row * rowHeight;
    return [
      `<text x="${labelWidth - 6}" y="${y + 11}" text-anchor="end">${names[peer]}</text>`,
      `<rect x="${labelWidth}" y="${y}" width="${length}" height="14" fill="${colours[peer] ?? "#8a939e"}"/>`,
      `<text x="${labelWidth + length + 5}" y="${y + 11}">${shown(perSecond)}</text>`,
    ];
  });
  return [`<text x="${labelWidth}" y="12" font-weight="600">${title}</text>`, ...bars].join("\n");
}
