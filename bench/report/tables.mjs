import { peers } from "../peers.mjs";
import { workloads } from "../shop/workloads.mjs";
import { targetsOf } from "./targets.mjs";

const figures = [
  ["Requests a second", "perSecond", 0],
  ["99th percentile of latency, ms", "p99Ms", 1],
  ["Server CPU per request, µs", "cpuMicros", 0],
  ["Peak memory, MB", "peakMb", 0],
];

export const shown = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** The results as Markdown. A part that was not measured is left out. */
export function tablesOf(results) {
  const { throughput, scaling, build, memory } = results;
  return [
    conditionsOf(results),
    targetTable(results),
    ...(throughput ? figures.map((figure) => throughputTable(throughput, ...figure)) : []),
    scaling && scalingTable(scaling),
    build && buildTable(build),
    memory && memoryTable(memory),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function conditionsOf({ machine, settings }) {
  const versions = Object.entries(machine.versions).map((entry) => entry.join(" "));
  return (
    `Measured on ${machine.date}, on ${machine.cores} cores of ${machine.processor} ` +
    `(${machine.platform}), with Node ${machine.node}. Rounds: ${settings.rounds}, of ` +
    `${settings.seconds} s, after a warm-up of ${settings.warmup} s. Versions: ${versions.join(", ")}.`
  );
}

function targetTable(results) {
  const rows = targetsOf(results)
    .filter(({ ratio }) => !Number.isNaN(ratio))
    .map(({ title, ratio, goal, met }) => [title, shown(ratio, 2), goal, met ? "yes" : "**no**"]);
  return rows.length > 0 && table("Targets", ["Ratio", "Measured", "Target", "Met"], rows);
}

function throughputTable(throughput, title, figure, digits) {
  const names = Object.keys(throughput);
  const rows = Object.keys(throughput[names[0]]).map((peer) => [
    peers[peer],
    ...names.map((name) => shown(throughput[name][peer][figure], digits)),
  ]);
  return table(title, ["Server", ...names.map((name) => workloads[name].title)], rows);
}

function scalingTable(scaling) {
  const rows = Object.entries(scaling).map(([peer, results]) => {
    const [small, large] = [results[1000].cpuMicros, results[10_000].cpuMicros];
    return [peers[peer], shown(small), shown(large), shown(large / small, 1)];
  });
  const head = ["Server", "1,000 entities", "10,000 entities", "Ratio"];
  return table("Server CPU per large request, µs", head, rows);
}

function buildTable({ rebuilds, ...builders }) {
  const rows = Object.entries(builders).map(([peer, times]) => [
    peers[peer],
    shown(times[200]),
    shown(times[2000]),
  ]);
  const builds = table("Build time, ms", ["Builder", "200 entities", "2,000 entities"], rows);
  const [early, late] = [shown(rebuilds.early, 1), shown(rebuilds.late, 1)];
  return `${builds}\n\nA schema of 20 entities takes ${early} ms in rebuilds 11–20, and ${late} ms in rebuilds 41–50.`;
}

function memoryTable(memory) {
  const rows = Object.entries(memory).flatMap(([peer, points]) => [
    [`${peers[peer]}, heap`, ...points.map(({ heapMb }) => shown(heapMb))],
    [`${peers[peer]}, peak`, ...points.map(({ peakMb }) => shown(peakMb))],
  ]);
  const head = ["After", ...memory.subgraft.map(({ operations }) => shown(operations))];
  return table("Memory over distinct operations, MB", head, rows);
}

function table(title, head, rows) {
  const widths = head.map((_, i) => Math.max(3, ...[head, ...rows].map((row) => row[i].length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(" | ")} |`;
  const rule = widths.map((width, i) => (i ? `${"-".repeat(width - 1)}:` : "-".repeat(width)));
  return [`### ${title}\n`, ...[head, rule, ...rows].map(line)].join("\n");
}
